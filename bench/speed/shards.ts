import { type Check, runCheck } from "../support/check.js";
import { printTable, progress, seconds } from "../support/output.js";
import type { Workspace } from "../support/workspace.js";
import { mixedChange, pageShotName } from "./many-pages.js";

/** Runs the pages of an unsharded run again in shards. As in CI, each has its own checkout and servers. */
export async function compareShards(workspace: Workspace, whole: { check: Check; root: string }, count: number) {
  const { pages } = whole.check.report.run;
  const shards = new Map<string, Check>();
  for (let index = 1; index <= count; index++) {
    const shard = `${index}/${count}`;
    progress(`Checking shard ${shard}...`);
    const demo = await workspace.startDemo();
    // Every demo commits the same files, but at another time and so under another hash.
    for (const args of [
      ["fetch", whole.root, "main"],
      ["reset", "--soft", "FETCH_HEAD"],
    ]) {
      const { code, stderr } = await workspace.run("git", args, { demo });
      if (code !== 0) throw new Error(stderr);
    }
    await demo.apply(...mixedChange);
    shards.set(`Shard ${shard}`, await runCheck(workspace, [...pages, "--shard", shard], { demo }));
    await demo.stop();
  }
  const merged = await runCheck(workspace, ["merge", ...[...shards.values()].map(({ out }) => out)]);

  const [expected, found] = [verdictsOf(whole.check), verdictsOf(merged)];
  const misses = [...new Set([...expected.keys(), ...found.keys()])]
    .filter((name) => expected.get(name) !== found.get(name))
    .map((name) => `${name}: ${found.get(name) ?? "absent"} when merged, ${expected.get(name) ?? "absent"} unsharded`);
  printTable(
    `${pages.length} pages in ${count} shards`,
    ["Run", "Pairs", "Same", "Changed", "Exit code", "Time"],
    [...shards, ["Merged", merged] as const, ["Unsharded", whole.check] as const].map(
      ([name, { report, code, ms }]) => [
        name,
        report.comparisons.length,
        ...["same", "changed"].map((wanted) => report.comparisons.filter(({ status }) => status === wanted).length),
        String(code),
        seconds(ms),
      ],
    ),
  );
  console.log(`\nDifferences between the merged and the unsharded run, in verdict or pixel count: ${misses.length}.`);
  return misses;
}

function verdictsOf({ code, report }: Check): Map<string, string> {
  const verdicts = new Map([["The run", `${report.status} (exit code ${code})`]]);
  for (const shot of report.comparisons) verdicts.set(pageShotName(shot), `${shot.status} (${shot.changedPixels} px)`);
  return verdicts;
}
