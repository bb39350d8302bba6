import type { Page } from "@playwright/test";

export = async (page: Page, scenario: { label: "light" | "dark" }) => {
  await page.emulateMedia({ colorScheme: scenario.label });
  await page.clock.install();
};
