// What one comparison of a watch says that the one before did not.
import type { Report } from "../../model/report.js";
import { unseenOf } from "./account.js";
import { changeOf, groupCauses, sourceOf, subjectOf } from "./causes.js";
import { failuresOf, findingsOf } from "./remarks.js";

export interface News {
  new: string[];
  mended: string[];
  still: string[];
}

/** Keys each item without its line number or value, since those can change while the fault remains. */
function itemsOf(report: Report): Map<string, string> {
  const causes = groupCauses(report).map(({ cause }) => [
    `${cause.element} ${cause.property ?? cause.kind}`,
    [subjectOf(cause), changeOf(cause), sourceOf(cause), cause.probablyIntended ? "(a snap)" : ""]
      .filter(Boolean)
      .join("  "),
  ]);
  const findings = findingsOf(report, "problems").map(({ rule, text, location }) => [
    `${rule} ${text}`,
    `${rule}  ${location}  ${text}`,
  ]);
  const unseen = unseenOf(report).map(({ place, text }) => [`unseen ${text}`, `not seen  ${place}  ${text}`]);
  const failures = failuresOf(report).map(({ text }) => [text, text]);
  return new Map([...failures, ...causes, ...findings, ...unseen] as [string, string][]);
}

export function newsOf(report: Report, previous: Report): News {
  const [now, then] = [itemsOf(report), itemsOf(previous)];
  const textsOf = (items: Map<string, string>, holds: (key: string) => boolean) =>
    [...items].flatMap(([key, text]) => (holds(key) ? text : []));
  return {
    new: textsOf(now, (key) => !then.has(key)),
    // A comparison that failed has not shown that anything is gone.
    mended: report.status === "error" ? [] : textsOf(then, (key) => !now.has(key)),
    still: textsOf(now, (key) => then.has(key)),
  };
}
