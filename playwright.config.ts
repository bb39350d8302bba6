import { defineConfig } from "@playwright/test";
import { findBrowser } from "./src/capture/find-browser.js";

export default defineConfig({
  testDir: "specs",
  fullyParallel: true,
  // Twice the cores, since many specs wait out a dev server's quiet period.
  workers: 4,
  retries: 0,
  forbidOnly: Boolean(process.env.CI),
  // A guard against hangs, far above what any spec needs on a busy machine.
  timeout: 180_000,
  expect: { timeout: 30_000 },
  reporter: process.env.CI ? "dot" : "list",
  // The built product is loaded by Node as users load it, not through the test runner's transform.
  build: { external: ["**/dist/**"] },
  use: { launchOptions: { executablePath: await findBrowser("chromium", process.env.MB_VISUAL_BROWSER) } },
});
