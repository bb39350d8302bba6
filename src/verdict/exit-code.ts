import type { Settings } from "../config/settings.js";
import type { Comparison, Report } from "../model/report.js";
import { isOnlySnaps } from "../model/snaps.js";

export type ExitRules = Pick<Settings, "failOn" | "failOnFindings" | "acceptSnaps">;
export type ExitCode = 0 | 1 | 2;

export function exitCodeOf(report: Report, { failOn, failOnFindings, acceptSnaps }: ExitRules) {
  // A shot that the baseline lacks is only being recorded, and passes. A page that the old code lacks is a change.
  const fails = (shot: Comparison) =>
    (shot.status === "changed" && !(acceptSnaps && isOnlySnaps(shot))) ||
    (shot.status === "new" && report.run.before.kind !== "baseline") ||
    (shot.status === "unstable" && failOn === "unstable");

  if (report.status === "error") return 2;
  if (failOnFindings && report.findings.some(({ advice }) => !advice)) return 1;
  return failOn !== "never" && report.comparisons.some(fails) ? 1 : 0;
}
