import { spawn } from "node:child_process";
import { rm } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { faithfulMigration } from "../../demo/changes/faithful-migration.js";
import { type Check, runCheck, shotName, wrongVerdicts } from "../support/check.js";
import { printTable, progress, seconds } from "../support/output.js";
import type { Workspace } from "../support/workspace.js";

/** It also ends by itself if this process is killed. */
const SPIN = `while (process.ppid === ${process.pid});`;

/** Checks the faithful migration again and again, every second time with all cores kept busy. */
export async function countFalseAlarms(workspace: Workspace, runs: number) {
  const demo = await workspace.startDemo();
  await demo.apply(faithfulMigration);
  const results = [];
  for (let run = 1; run <= runs; run++) {
    const load = run % 2 === 0 ? "busy" : "idle";
    const spinners = Array.from({ length: load === "busy" ? availableParallelism() : 0 }, () =>
      spawn(process.execPath, ["--eval", SPIN], { stdio: "ignore" }),
    );
    const check = await runCheck(workspace, ["/dashboard/1"], { demo }).finally(() => {
      for (const spinner of spinners) spinner.kill();
    });
    const alarms = alarmsIn(check);
    results.push({ run, load, alarms, report: check.report });
    progress(`Faithful run ${run}/${runs}, ${load}, ${seconds(check.ms)}: ${alarms.join("; ") || "no alarm"}`);
    await rm(check.out, { recursive: true });
  }

  const rows = [];
  for (const load of ["idle", "busy"]) {
    const group = results.filter((result) => result.load === load);
    rows.push([load, group.length, group.filter(({ alarms }) => alarms.length > 0).length]);
  }
  printTable("The faithful migration", ["Cores", "Runs", "False alarms"], rows);
  const misses = results.flatMap(({ run, load, alarms }) =>
    alarms.map((alarm) => `Faithful run ${run}, ${load}: ${alarm}`),
  );
  return { report: results[0]!.report, misses };
}

function alarmsIn(check: Check): string[] {
  const { comparisons, findings } = check.report;
  return [
    ...wrongVerdicts(check, []),
    ...comparisons.flatMap((shot) => shot.causes.map(({ element }) => `${shotName(shot)} blames ${element}`)),
    ...findings.map(({ rule, message }) => `finding ${rule}: ${message}`),
  ];
}
