import type { Scenario } from "../config/settings.js";
import { firstLine } from "./launch.js";
import { MissingPage, PageFailure } from "./page-failure.js";
import type { Tab } from "./tab.js";

export async function playScenario(tab: Tab, { name, steps, foundAt }: Scenario): Promise<void> {
  const { page } = tab;
  await page.evaluate(() => window.__mbVisualCheck.holdSlowTimers(false));
  if (tab.guard && foundAt) tab.guard.isPinned = true;
  try {
    await steps(page);
  } catch (error) {
    // The change may have added or removed the control, so its absence on one side is a result.
    if (foundAt) throw new MissingPage(`The state "${name}" cannot be reached.`);
    throw new PageFailure(
      `The scenario "${name}" failed: ${firstLine(error)}`,
      "Its steps must work on both sides, so find elements by role, text or test id.",
    );
  }
  const hasClickedLast = await page.evaluate(() => {
    window.__mbVisualCheck.holdSlowTimers(true);
    return window.__mbVisualCheck.pointerClickedLast();
  });
  // Keep the hover if the scenario ended by hovering. Remove the one that a click left behind.
  if (hasClickedLast) await tab.parkPointer();
}
