// BackstopJS on its Playwright engine, called as a library so that it starts once. It signs in once, stashes, waits for the
// rebuild, runs `reference`, pops, waits again and runs `test`. Each theme is a scenario, emulated in `onBeforeScript`, and
// all four shots load at once, as by default. `onReadyScript` prepares the page by prepare-page.ts, with no `delay`.
// `misMatchThreshold` is 0, since the default of 0.1% is near the size of the change. The HTML report is on.
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { signIn } from "./sign-in.js";
import { pop, rebuiltAfter, stash } from "./stash.js";
import { LAUNCH_OPTIONS, OUT, PAGE_URL, printVerdict, STORAGE_STATE, THEMES, VIEWPORTS } from "./task.js";

interface Result {
  status: string;
  pair: { label: string; viewportLabel: string; error?: string; engineErrorMsg?: string };
}

const backstop: (command: string, options: object) => Promise<void> = createRequire(import.meta.url)(process.argv[2]!);
const folders = ["bitmaps_reference", "bitmaps_test", "html_report", "json_report"];
const config = {
  id: "bench",
  engine: "playwright",
  engineOptions: { browser: "chromium", storageState: STORAGE_STATE, ...LAUNCH_OPTIONS },
  viewports: VIEWPORTS,
  scenarios: THEMES.map((label) => ({ label, url: PAGE_URL, selectors: ["viewport"], misMatchThreshold: 0 })),
  onBeforeScript: "backstop-on-before.cjs",
  onReadyScript: "backstop-on-ready.cjs",
  paths: { engine_scripts: import.meta.dirname, ...Object.fromEntries(folders.map((name) => [name, join(OUT, name)])) },
  report: ["browser", "json"],
  openReport: false,
};

await signIn();
await rebuiltAfter(stash);
await backstop("reference", { config });
await rebuiltAfter(pop);
// It rejects on a mismatch. The report tells that from a failure.
await backstop("test", { config }).catch(console.error);

const results: Result[] = JSON.parse(await readFile(join(OUT, "json_report/jsonReport.json"), "utf8")).tests;
const failure = results.map(({ pair }) => pair.error ?? pair.engineErrorMsg).find(Boolean);
if (failure) throw new Error(failure);
printVerdict(
  results.filter(({ status }) => status !== "pass").map(({ pair }) => `${pair.label}-${pair.viewportLabel}`),
);
