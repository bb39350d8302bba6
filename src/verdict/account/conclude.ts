// Draws conclusions from the account of a whole run. A single shard cannot, since it has not seen the other pages.
import { counted, listed } from "../../common/text.js";
import { showsNothing } from "../../model/account.js";
import type { AccountEntry, Report } from "../../model/report.js";
import { runStatus } from "../../model/status.js";
import { applySameCodeRule } from "../same-code.js";
import { withdrawSame } from "../status.js";

export interface Demands {
  allowEmpty: boolean;
  requireSeen: boolean;
}

const nameOf = ({ file, line, text, reason }: AccountEntry) =>
  `${text} at ${file}${line ? `:${line}` : ""} (${reason})`;

function withNothingFound(report: Report, isAccepted: boolean): Report {
  if (isAccepted || report.errors.length > 0) return report;
  const problem = report.search?.notFound.length
    ? "No page was found that shows the change"
    : "None of the changed files is a script, a stylesheet or an image";
  const error = `${problem}, so nothing was compared.\nName a page, or add a scenario or a story that shows it. --allow-empty accepts this result.`;
  return { ...report, status: "error", errors: [error] };
}

/** Equal pixels prove nothing if both sides ran the same code, or if no shot showed any of the change. */
export function concludeRun(shot: Report, { allowEmpty, requireSeen }: Demands): Report {
  if (shot.search && shot.comparisons.length === 0) return withNothingFound(shot, allowEmpty && !requireSeen);
  const report = applySameCodeRule(shot, { allowEmpty });
  const { account = [], comparisons } = report;
  const unseen = account.filter(({ status }) => status === "unseen");
  const names = listed(unseen.map(nameOf));
  const isDecided = report !== shot || comparisons.some(({ status }) => status !== "same" && status !== "unstable");
  const sawNothing = !isDecided && showsNothing(account);

  if (sawNothing && (!allowEmpty || requireSeen)) {
    const error =
      `No shot showed any of the change, so equal pixels prove nothing. Not seen: ${names}.\n` +
      "Check a page that shows the change, or add a scenario that opens it. --allow-empty accepts this result.";
    return withdrawSame(report, "no shot showed any of the change", [...report.errors, error]);
  }
  if (sawNothing) {
    const warnings = [...report.warnings, "No shot showed any of the change. --allow-empty accepts that."];
    return { ...report, warnings, status: report.errors.length > 0 ? "error" : "empty" };
  }
  if (!requireSeen || unseen.length === 0) return report;
  const errors = [
    ...report.errors,
    `${counted(unseen.length, "part")} of the change went unseen, and --require-seen is set: ${names}.\n` +
      "Add a page or a scenario that shows each.",
  ];
  return { ...report, errors, status: runStatus({ comparisons, errors }) };
}
