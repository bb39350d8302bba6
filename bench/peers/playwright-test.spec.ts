import { expect, test } from "@playwright/test";
import { growToFit, settle } from "./prepare-page.js";
import { PAGE_URL } from "./task.js";

test("the dashboard looks the same", async ({ page }) => {
  await page.clock.install();
  await page.goto(PAGE_URL);
  await settle(page);
  if (process.env.BENCH_PLAIN_SHOT) await expect.soft(page).toHaveScreenshot("plain.png", { fullPage: true });
  await growToFit(page);
  await expect(page).toHaveScreenshot("grown.png");
});
