// npm run bench:watch -- [--edits <n>] [--sample <every n-th>] [--seed <n>] [--pause <ms>] [-- <flags of a run>]
import { on } from "node:events";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual, parseArgs } from "node:util";
import { type Change, writeChanges } from "../demo/changes/change.js";
import type { Report } from "../src/model/report.js";
import { CLI, runCheck, shotName } from "./support/check.js";
import { median } from "./support/median.js";
import { memoryOf } from "./support/memory.js";
import { wholeNumber } from "./support/options.js";
import { megabytes, printMachine, printTable, progress, ratio, seconds } from "./support/output.js";
import { runBenchmark } from "./support/workspace.js";
import { seededEdits } from "./watch/edits.js";

const PAGE = "/dashboard/1";
const VERDICT = /^\S (Same|Changed|Unstable|Error|No changes)\b/;
const MOST_OF_A_COLD_RUN = 1 / 3;
const MOST_GROWTH = 1.15;

/** All that a cold run has to agree with. */
const essenceOf = ({ status, comparisons }: Report) => [
  status,
  comparisons.map((shot) => [
    shotName(shot),
    shot.status,
    shot.changedPixels,
    shot.causes.map(({ property, before, after, source }) => [property, before, after, source]),
  ]),
];

await runBenchmark(async (workspace) => {
  const { values, positionals: flags } = parseArgs({
    allowPositionals: true,
    options: {
      edits: { type: "string", default: "200" },
      sample: { type: "string", default: "10" },
      pause: { type: "string", default: "1000" },
      seed: { type: "string", default: "16" },
    },
  });
  const sample = wholeNumber("sample", values.sample, 1);
  // A cold run sets the work aside, which the watch would take for a save. So it has a demo of its own.
  const [demo, twin] = await Promise.all([workspace.startDemo(), workspace.startDemo()]);
  const edits = seededEdits(demo.root, wholeNumber("edits", values.edits, sample), wholeNumber("seed", values.seed, 0));

  const args = [CLI, PAGE, ...flags, "--watch", "--json", "--out", await workspace.newFolder()];
  const { child } = workspace.start(process.execPath, args, { demo });
  const reports = on(createInterface(child.stdout), "line", { close: ["close"] });
  let verdictAt = 0;
  createInterface(child.stderr).on("line", (line) => VERDICT.test(line) && (verdictAt = performance.now()));
  const nextReport = async (): Promise<Report> => {
    const { value } = await reports.next();
    if (!value) throw new Error(`The watch ended with exit code ${child.exitCode}.`);
    return JSON.parse(value[0]);
  };
  let report = await nextReport();

  const laps: { kind: string; verdictMs: number; reportMs: number; bytes: number }[] = [];
  const [coldTimes, misses, unapplied] = [[] as number[], [] as string[], [] as Change[]];
  for (const [at, { kind, change }] of edits.entries()) {
    // Nobody saves at the very moment of a report, and a watch uses the gap to renew a worn tab.
    await sleep(wholeNumber("pause", values.pause, 0));
    const savedAt = performance.now();
    await writeChanges(demo.root, [change]);
    report = await nextReport();
    const times = { verdictMs: verdictAt - savedAt, reportMs: performance.now() - savedAt };
    laps.push({ kind, ...times, bytes: await memoryOf(child) });
    progress(`${at + 1}. ${kind}: ${report.status} in ${seconds(times.verdictMs)}`);
    unapplied.push(change);
    if ((at + 1) % sample !== 0) continue;

    await twin.apply(...unapplied.splice(0));
    const cold = await runCheck(workspace, [PAGE, ...flags], { demo: twin });
    coldTimes.push(cold.ms);
    if (!isDeepStrictEqual(essenceOf(report), essenceOf(cold.report))) {
      const [watched, fresh] = [report, cold.report].map((one) => JSON.stringify(essenceOf(one)));
      misses.push(`Save ${at + 1} gave ${watched}, and a cold run ${fresh}.`);
    }
  }

  const [verdictMs, coldMs] = [median(laps.map((lap) => lap.verdictMs)), median(coldTimes)];
  printTable(
    "From a save (medians)",
    ["Saves", "Count", "To the verdict", "To the written report", "Verdict, of a cold run"],
    ["all", "edit", "revert", "new file"].map((kind) => {
      const own = laps.filter((lap) => kind === "all" || lap.kind === kind);
      const ms = median(own.map((lap) => lap.verdictMs));
      return [kind, own.length, seconds(ms), seconds(median(own.map((lap) => lap.reportMs))), ratio(ms, coldMs)];
    }),
  );
  const quarters = [0, 1, 2, 3].map((quarter) =>
    median(laps.filter((_, at) => Math.floor((4 * at) / laps.length) === quarter).map(({ bytes }) => bytes)),
  );
  printTable(
    "Cold runs, and memory",
    ["Cold run", "Equal verdicts", "Memory in each quarter"],
    [
      [
        seconds(coldMs),
        `${coldTimes.length - misses.length} of ${coldTimes.length}`,
        quarters.map(megabytes).join(", "),
      ],
    ],
  );
  printMachine(report);
  if (verdictMs > coldMs * MOST_OF_A_COLD_RUN) misses.push("A verdict takes more than a third of a cold run.");
  if (quarters[3]! > quarters[1]! * MOST_GROWTH) misses.push("Memory grows.");
  return misses;
});
