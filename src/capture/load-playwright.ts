import { createRequire } from "node:module";

type Browsers = Pick<typeof import("@playwright/test"), "chromium" | "firefox" | "webkit">;

/** Loads Playwright on demand, and only its library. Loading its test runner too would take twice as long. */
export function loadPlaywright(): Browsers {
  const testRunner = createRequire(import.meta.url).resolve("@playwright/test");
  return createRequire(testRunner)("playwright") as Browsers;
}
