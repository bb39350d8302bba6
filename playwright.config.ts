import { defineConfig } from "@playwright/test";
import { findBrowser } from "./src/capture/find-browser.js";

/** Specs in these folders need no build and no browser, and are quick. */
const UNIT_FOLDERS = ["cli", "codemod", "compare", "config", "find", "migration", "png", "run", "sides", "verdict"];
const unitSpecs = UNIT_FOLDERS.map((folder) => `specs/${folder}/**/*.spec.ts`);

// The unit tier runs where there is no browser. For the rest, `npm run setup` reports a missing one.
const executablePath = await findBrowser("chromium", process.env.MB_VISUAL_BROWSER).catch(
  () => process.env.MB_VISUAL_BROWSER,
);

// The specs start hundreds of processes, and page faults are slow on a virtual machine. These settings make glibc keep
// and reuse memory, which saves a few percent of each run of the command. Other systems ignore them.
process.env.GLIBC_TUNABLES ??= ["hugetlb=1", "arena_max=1", "mmap_threshold=33554432", "trim_threshold=268435456"]
  .map((setting) => `glibc.malloc.${setting}`)
  .join(":");

export default defineConfig({
  testDir: "specs",
  fullyParallel: true,
  // One more than the cores, since many specs wait for a dev server. A fourth costs more time than it fills.
  workers: 3,
  retries: 0,
  forbidOnly: Boolean(process.env.CI),
  // Guards against hangs, far above what any spec needs on a busy machine.
  timeout: 180_000,
  expect: { timeout: 90_000 },
  reporter: process.env.CI ? "dot" : "list",
  // The built product is loaded by Node as users load it, not through the test runner's transform.
  build: { external: ["**/dist/**"] },
  projects: [
    { name: "unit", testMatch: unitSpecs },
    { name: "integration", testIgnore: unitSpecs, use: { launchOptions: { executablePath } } },
  ],
});
