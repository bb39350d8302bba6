import type { Report } from "../model/report.js";
import { withdrawSame } from "./status.js";

const SAME_CODE = "Both sides received the same scripts and styles";

/**
 * Equal pixels prove nothing if both sides ran the same code. This is for a whole run: one shard cannot know whether
 * the pages of another loaded the change.
 */
export function applySameCodeRule(report: Report, { allowEmpty }: { allowEmpty: boolean }): Report {
  const decided = report.comparisons.some(({ status }) => status === "changed" || status === "error");
  if (report.run.codeDiffers !== false || decided) return report;

  if (allowEmpty) {
    const warnings = [
      ...report.warnings,
      `${SAME_CODE}, so no change reached these pages. --allow-empty accepts that.`,
    ];
    return { ...report, warnings, status: report.errors.length > 0 ? "error" : "empty" };
  }
  const errors = [
    ...report.errors,
    `${SAME_CODE}, so equal pixels prove nothing. Either the changed files are not part of what these pages load, ` +
      `or the server at ${report.run.url} serves another checkout.\n` +
      "Check a page that shows the change, or start the dev server from this checkout. --allow-empty accepts this result.",
  ];
  return withdrawSame(report, "both sides ran the same code", errors);
}
