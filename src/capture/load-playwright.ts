import { createRequire } from "node:module";

type Browsers = Pick<typeof import("@playwright/test"), "chromium" | "firefox" | "webkit">;

/** Only when a browser is wanted, and only the library under Playwright Test: its runner takes as long again to load. */
export function loadPlaywright(): Browsers {
  const testRunner = createRequire(import.meta.url).resolve("@playwright/test");
  return createRequire(testRunner)("playwright") as Browsers;
}
