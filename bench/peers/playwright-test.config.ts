import { join } from "node:path";
import { defineConfig } from "@playwright/test";
import { LAUNCH_OPTIONS, OUT, STORAGE_STATE, THEMES, VIEWPORTS } from "./task.js";

export default defineConfig({
  testMatch: "playwright-test.spec.mjs",
  fullyParallel: true,
  workers: 2,
  // Limits far above the defaults, so that a busy machine gives a slow run and not a failed one.
  timeout: 180_000,
  expect: { timeout: 60_000 },
  outputDir: join(OUT, "results"),
  snapshotPathTemplate: join(OUT, "snapshots/{projectName}-{arg}{ext}"),
  reporter: [
    ["html", { outputFolder: join(OUT, "html"), open: "never" }],
    ["json", { outputFile: join(OUT, "results.json") }],
  ],
  use: { launchOptions: LAUNCH_OPTIONS, storageState: STORAGE_STATE },
  projects: THEMES.flatMap((colorScheme) =>
    VIEWPORTS.map(({ label, ...viewport }) => ({ name: `${colorScheme}-${label}`, use: { colorScheme, viewport } })),
  ),
});
