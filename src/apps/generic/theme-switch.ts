import type { Page } from "@playwright/test";
import type { ThemeSwitch } from "../../config/settings.js";

/** Gives the browser the cookies and storage by which the app chooses a theme. Resolves to the page's address, with its query. */
export async function applyThemeSwitch(page: Page, address: string, choice: ThemeSwitch | undefined): Promise<string> {
  if (!choice) return address;
  const { query = {}, cookies = {}, localStorage: stored } = choice;
  const url = new URL(address);
  for (const [name, value] of Object.entries(query)) url.searchParams.set(name, value);
  await page.context().addCookies(Object.entries(cookies).map(([name, value]) => ({ name, value, url: url.origin })));
  if (stored) {
    // The init scripts of earlier loads stay in the tab. So each script acts only under the colour scheme it was added
    // for.
    const isDark = await page.evaluate(() => matchMedia("(prefers-color-scheme: dark)").matches);
    await page.addInitScript(
      (given) => {
        if (location.origin !== given.origin) return;
        if (matchMedia("(prefers-color-scheme: dark)").matches !== given.isDark) return;
        for (const [name, value] of Object.entries(given.stored)) localStorage.setItem(name, value);
      },
      { stored, isDark, origin: url.origin },
    );
  }
  return url.href;
}
