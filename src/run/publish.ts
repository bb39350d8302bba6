import { mkdir, mkdtemp, readdir, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Settings } from "../config/settings.js";
import type { Report } from "../model/report.js";
import { publishRun } from "../report/run-folder.js";
import { writeReports } from "../report/write-reports.js";
import { type ExitCode, exitCodeOf, type ExitRules } from "../verdict/exit-code.js";

export interface RunResult {
  report: Report;
  /** The run's folder. The report's image paths are relative to it. */
  dir: string;
  /** As the command would exit: 0 nothing changed, 1 something changed, 2 could not tell. */
  exitCode: ExitCode;
}

interface Folders {
  scratch: string;
  staging: string;
  /** Empties both, for a run that starts again. */
  discard(): Promise<void>;
}

type Publishing = Pick<Settings, "out" | "reportBudgetBytes"> & ExitRules & { staysWhole?: boolean };

/**
 * Builds a run's folder outside the checkout, away from the stash and from file watchers, and moves it in when it is
 * complete.
 */
export async function makeRun(settings: Publishing, make: (folders: Folders) => Promise<Report>): Promise<RunResult> {
  const scratch = await mkdtemp(join(tmpdir(), "mb-visual-check-"));
  try {
    const staging = join(scratch, "run");
    await mkdir(staging);
    const discard = async () => {
      for (const name of await readdir(scratch)) await rm(join(scratch, name), { recursive: true, maxRetries: 3 });
      await mkdir(staging);
    };
    const report = await make({ scratch, staging, discard });
    await writeReports(report, staging, { budgetBytes: settings.reportBudgetBytes });
    await publishRun(staging, settings.out, settings.staysWhole);
    return { report, dir: settings.out, exitCode: exitCodeOf(report, settings) };
  } finally {
    await rm(scratch, { recursive: true, force: true, maxRetries: 3 }).catch(() => {});
  }
}
