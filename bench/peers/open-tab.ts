import { createRequire } from "node:module";
import { signIn } from "./sign-in.js";
import { LAUNCH_OPTIONS, STORAGE_STATE, VIEWPORTS } from "./task.js";

// The library alone loads faster than the test runner.
const { chromium }: typeof import("playwright-core") = createRequire(import.meta.url)("playwright-core");

/** A signed-in tab at the first width. */
export async function openTab() {
  const [browser] = await Promise.all([chromium.launch(LAUNCH_OPTIONS), signIn()]);
  const [{ width, height }] = VIEWPORTS;
  const page = await browser.newPage({ storageState: STORAGE_STATE, viewport: { width, height } });
  await page.clock.install();
  return { browser, page };
}
