import { type Check, runCheck, wrongVerdicts } from "../support/check.js";
import { megabytes, printTable, progress, ratio, seconds } from "../support/output.js";
import type { Workspace } from "../support/workspace.js";
import { changedShots, mixedChange, pagePaths, pageShotName } from "./many-pages.js";

/** Seldom, since these runs are timed too. */
const SAMPLE_MS = 500;

/** One run for each number of pages. It gives the last, for the shards to be compared with. */
export async function measureScale(workspace: Workspace, sizes: number[]) {
  const demo = await workspace.startDemo();
  await demo.apply(...mixedChange);
  const checks: Check[] = [];
  const misses: string[] = [];
  for (const size of sizes) {
    progress(`Checking ${size} pages...`);
    const check = await runCheck(workspace, pagePaths(size), { demo, sampleMemoryMs: SAMPLE_MS });
    progress(`${size} pages: ${seconds(check.ms)}`);
    checks.push(check);
    misses.push(...wrongVerdicts(check, changedShots(size), pageShotName).map((fault) => `${size} pages: ${fault}`));
    await demo.devServer.catchUp();
  }

  const first = checks[0]!;
  printTable(
    "Many pages",
    ["Pages", "Pairs", "Changed", "Time", "A page", "Time ratio", "Peak memory", "Memory ratio"],
    checks.map(({ report: { run, comparisons }, ms, peakBytes }) => [
      run.pages.length,
      comparisons.length,
      comparisons.filter(({ status }) => status === "changed").length,
      seconds(ms),
      seconds(ms / run.pages.length),
      ratio(ms, first.ms),
      megabytes(peakBytes),
      ratio(peakBytes, first.peakBytes),
    ]),
  );
  return { check: checks.at(-1)!, root: demo.root, misses };
}
