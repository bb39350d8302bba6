import type { Browser } from "@playwright/test";
import { UserError } from "../common/user-error.js";
import type { PageRules } from "../config/settings.js";

/**
 * Rejects invalid selectors up front. The browser would drop their rules silently, and the mask would just be missing.
 */
export async function checkSelectors(browser: Browser, rules: readonly PageRules[]): Promise<void> {
  const selectors = new Set(rules.flatMap(({ mask, hide, crop, waitFor }) => [mask, hide, crop ?? [], waitFor].flat()));
  if (selectors.size === 0) return;
  const page = await browser.newPage();
  const invalid = await page.evaluate(
    (all) =>
      all.find((selector) => {
        try {
          document.querySelector(selector);
          new CSSStyleSheet().insertRule(`${selector} {}`);
          return false;
        } catch {
          return true;
        }
      }),
    [...selectors],
  );
  await page.close();
  if (invalid === undefined) return;
  throw new UserError(
    `${invalid} is not a CSS selector.`,
    `Masks, hidden elements, crops and waits take plain CSS, such as '[data-testid="dashcard"]'.`,
  );
}
