import { join } from "node:path";
import type { Comparison, Report } from "../../src/model/report.js";
import { readStoredRun } from "../../src/report/stored-run.js";
import { type Finished, PROJECT, type RunOptions, type Workspace } from "./workspace.js";

export const CLI = join(PROJECT, "dist/cli/main.js");

export interface Check extends Finished {
  out: string;
  report: Report;
}

/** Runs the built command as a user does. */
export async function runCheck(workspace: Workspace, args: string[], options?: RunOptions): Promise<Check> {
  const out = await workspace.newFolder();
  const finished = await workspace.run(process.execPath, [CLI, ...args, "--out", out], options);
  const report = await readStoredRun(out);
  if (!report) throw new Error(`mb-visual-check exited ${finished.code} with no report:\n${finished.stderr}`);
  return { ...finished, out, report };
}

/** Such as "dark-narrow", or "dark-narrow hover". */
export function shotName({ theme, viewport, state }: Pick<Comparison, "theme" | "viewport" | "state">): string {
  return `${theme}-${viewport}${state === "default" ? "" : ` ${state}`}`;
}

/** How a run departs from one in which exactly the `expected` shots changed. */
export function wrongVerdicts(
  { code, report }: Check,
  expected: string[],
  nameOf: (shot: Comparison) => string = shotName,
) {
  const names = report.comparisons.map(nameOf);
  const wrong = report.comparisons.filter(
    (shot) => shot.status !== (expected.includes(nameOf(shot)) ? "changed" : "same"),
  );
  const detail = ({ message, changedPixels }: Comparison) => message ?? `${changedPixels} px`;
  return [
    ...(code === (expected.length > 0 ? 1 : 0) ? [] : [`exit code ${code}`]),
    ...report.errors,
    ...expected.filter((name) => !names.includes(name)).map((name) => `${name} was not compared`),
    ...wrong.map((shot) => `${nameOf(shot)} is ${shot.status} (${detail(shot)})`),
  ];
}
