import { dirname } from "node:path";
import { test as base } from "@playwright/test";
import { UserError } from "./common/user-error.js";
import type { PageConfig } from "./config/schema.js";
import type { Settings } from "./config/settings.js";
import { attachRun } from "./playwright/attach-run.js";
import { renderTerminal } from "./report/terminal.js";
import { checkAdjusted, type CheckOptions, type CheckResult } from "./api.js";

export { expect } from "@playwright/test";

type ForGit = "base" | "since" | "rebuild" | "allowEmpty" | "requireSeen";
type SetByFixture = "pages" | "pagesFrom" | "collection" | "shard" | "sharedAccount" | "out" | "signal";

/** The options of `check()` that make sense in a test. `cwd` defaults to the folder of Playwright's config. */
export type VisualCheckOptions = Omit<CheckOptions, ForGit | SetByFixture>;

/** Compares the pages, and fails the test where the command would not exit 0. */
export type VisualCheck = (
  pages: string | PageConfig | (string | PageConfig)[],
  options?: VisualCheckOptions,
) => Promise<CheckResult>;

export interface VisualCheckFixtures {
  visualCheckOptions: VisualCheckOptions;
  visualCheck: VisualCheck;
}

const MESSAGE_COLUMNS = 120;

export const test = base.extend<VisualCheckFixtures>({
  visualCheckOptions: [{}, { option: true }],

  visualCheck: async ({ visualCheckOptions }, use, testInfo) => {
    const { configFile } = testInfo.config;
    const stop = new AbortController();
    const runs: Promise<CheckResult>[] = [];

    const visualCheck: VisualCheck = async (pages, options) => {
      const name = runs.length === 0 ? "visual-check" : `visual-check-${runs.length + 1}`;
      const run = checkAdjusted(
        {
          cwd: configFile && dirname(configFile),
          ...visualCheckOptions,
          ...options,
          pages: [pages].flat(),
          out: testInfo.outputPath(name),
          signal: stop.signal,
        },
        amongWorkers,
      );
      runs.push(run);
      const result = await run;
      await attachRun(testInfo, name, result);
      if (result.exitCode === 0) return result;
      throw new Error(renderTerminal(result.report, { color: false, columns: MESSAGE_COLUMNS }));
    };
    // One step, so that the browser's many calls fold away in Playwright's report.
    await use((pages, options) => base.step("visualCheck", () => visualCheck(pages, options)));

    // Playwright also runs this teardown after a timeout, while the test is still waiting for the run.
    stop.abort(new UserError("The test ended before visualCheck did.", "Await it, or raise the test's timeout."));
    await Promise.allSettled(runs);
  },
});

/** Other workers use the same checkout and account at the same time, and Playwright does the sharding. */
function amongWorkers(settings: Settings): Settings {
  if (settings.before.kind === "git") {
    throw new UserError(
      'visualCheck cannot take "before" from git: a stash would change the files under the other tests.',
      "Your working tree was not touched. Set beforeUrl or baseline in visualCheckOptions, or use the command.",
    );
  }
  return { ...settings, sharedAccount: true, shard: undefined };
}
