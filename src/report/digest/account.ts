// How much of the change was seen, in words.
import { groupAlike } from "../../common/grouping.js";
import { counted, listed } from "../../common/text.js";
import { isAccountedFor, NO_ELEMENT } from "../../model/account.js";
import type { AccountEntry, Report } from "../../model/report.js";
import type { Remark } from "./remarks.js";

/** For the headline. Returns an empty result unless some part is known not to have been seen. */
export function shareSeen({ account = [] }: Report): string {
  const known = account.filter(({ status }) => status !== "unknown");
  const count = known.filter(isAccountedFor).length;
  if (count === known.length) return "";
  return `${count} of ${counted(known.length, "part")} of the change ${count === 1 || known.length === 1 ? "was" : "were"} seen.`;
}

/** One remark for each file with new declarations that never took effect. Those that a cause names are left out. */
export function overriddenOf({ account = [], comparisons }: Report): Remark[] {
  const blamed = new Set(
    comparisons.flatMap(({ causes }) => causes.map(({ source }) => `${source?.file}:${source?.line}`)),
  );
  const lost = account.filter(
    ({ status, side, file, line }) => status === "overridden" && !side && !blamed.has(`${file}:${line}`),
  );
  return groupAlike(lost, ({ file }) => file).map((parts) =>
    remarkOn(parts, "overridden by another rule in these shots"),
  );
}

/** One remark for each file and reason. */
export function unseenOf({ account = [], search }: Report): Remark[] {
  // Skip a file that the search found nowhere. The section on the search already lists it.
  const isLost = (file: string) =>
    search?.notFound.some((one) => one.file === file) &&
    account.every((one) => one.file !== file || one.reason === NO_ELEMENT);
  const unseen = account.filter(({ status, file }) => status === "unseen" && !isLost(file));
  return groupAlike(unseen, ({ file, side, reason }) => [file, side, reason]).map((parts) =>
    remarkOn(parts, parts[0].reason),
  );
}

function remarkOn(parts: AccountEntry[], reason: string | undefined): Remark {
  const { file, line, side } = parts[0]!;
  const texts = listed(
    parts.map(({ text }) => text),
    4,
  );
  return { place: `${file}${line ? `:${line}` : ""}${side ? " (deleted)" : ""}`, text: `${texts}: ${reason}.` };
}
