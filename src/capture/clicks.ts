import type { Locator, Page } from "@playwright/test";
import type { Click } from "../model/search.js";

export function locatorOf(page: Page, { selector, index }: Click): Locator {
  return page.locator(selector).filter({ visible: true }).nth(index);
}

/** The same click as code, for a scenario in a config file. */
export function codeOfClick({ selector, index }: Click): string {
  const text = /['\\]/.test(selector) ? JSON.stringify(selector) : `'${selector}'`;
  return `await page.locator(${text}).filter({ visible: true }).${index > 0 ? `nth(${index})` : "first()"}.click();`;
}
