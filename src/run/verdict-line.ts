import { showsNothing } from "../model/account.js";
import type { AccountEntry, Comparison } from "../model/report.js";
import { worstStatus } from "../model/status.js";
import { STATUS_WORDS } from "../report/digest/shots.js";

export interface Pace {
  done: number;
  total: number;
  elapsedMs: number;
}

/** Such as "[2/5] ≠ changed  /dashboard/1  (2 of 4 shots; about 20 s left)". */
export function verdictLine(
  path: string,
  comparisons: Pick<Comparison, "status">[],
  pace: Pace,
  account: AccountEntry[] = [],
): string {
  const status = worstStatus(comparisons) ?? "error";
  const { sign, word } = STATUS_WORDS[status];
  const count = comparisons.filter((comparison) => comparison.status === status).length;
  const remarks = [
    ...(count < comparisons.length ? [`${count} of ${comparisons.length} shots`] : []),
    ...(status === "same" && showsNothing(account) ? ["none of the change is on this page"] : []),
    ...(pace.done < pace.total ? [`about ${timeLeft(pace)} left`] : []),
  ];
  return `  [${pace.done}/${pace.total}] ${sign} ${word}  ${path}${remarks.length > 0 ? `  (${remarks.join("; ")})` : ""}`;
}

function timeLeft({ done, total, elapsedMs }: Pace): string {
  const seconds = Math.ceil(((elapsedMs / done) * (total - done)) / 1000);
  return seconds < 100 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;
}
