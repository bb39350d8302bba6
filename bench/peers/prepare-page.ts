// The page preparation that all peers share. It waits on signals and never sleeps. It needs `page.clock.install()`
// before the page loads.
import type { Page } from "@playwright/test";

const HEADER_TIMER_MS = 4000;

export async function settle(page: Page): Promise<void> {
  await awaitCards(page);
  await page.clock.fastForward(HEADER_TIMER_MS);
  await page.waitForSelector("header [class*=resting]");
  await page.evaluate(async () => {
    // "Edited 5 seconds ago" changes its width too, so a mask would not do.
    document.querySelector<HTMLElement>("[data-testid=revision-history-button]")!.style.visibility = "hidden";
    await document.fonts.ready;
    for (const animation of document.getAnimations()) animation.finish();
  });
}

/** Until the data is in, and every chart is drawn at its present width. */
export async function awaitCards(page: Page): Promise<void> {
  await page.waitForFunction(() => {
    const charts = [...document.querySelectorAll("[data-testid=chart-container]")];
    return (
      charts.length > 0 &&
      !document.querySelector("[data-testid=loading-indicator], .mantine-Skeleton-root") &&
      charts.every((chart) => chart.querySelector("svg")?.getAttribute("width") === String(chart.clientWidth))
    );
  });
}

/** The app scrolls in <main>, so `fullPage` sees only the first screen. */
export async function growToFit(page: Page): Promise<void> {
  const { width, height } = page.viewportSize()!;
  const hidden = await page.$eval("main", (main) => main.scrollHeight - main.clientHeight);
  await page.setViewportSize({ width, height: height + hidden });
}
