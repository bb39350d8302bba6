import { groupBy } from "../common/grouping.js";
import type { AccountEntry, ChangedFile } from "./report.js";

/** A part is seen if any page showed it, and unseen only if every page says so. */
const BEST_FIRST: AccountEntry["status"][] = ["seen", "overridden", "unknown", "unseen"];

/** Joins the accounts that several pages, or several shards, give of one change. */
export function joinAccounts(accounts: AccountEntry[][]): AccountEntry[] {
  const keyed = accounts.flatMap((account) => account.map((entry, position) => ({ entry, position })));
  return [...groupBy(keyed, ({ position }) => position).values()].map(
    (answers) => answers.map(({ entry }) => entry).sort((a, b) => rankOf(a) - rankOf(b))[0]!,
  );
}

function rankOf({ status, reason }: AccountEntry): number {
  return 2 * BEST_FIRST.indexOf(status) + Number(reason === NO_ELEMENT);
}

/** The least informative reason. A reason from a page that does have the element is preferred. */
export const NO_ELEMENT = "no page has the element";

export const isAccountedFor = ({ status }: AccountEntry) => status === "seen" || status === "overridden";

/** True only if every part is known to be unseen. */
export const showsNothing = (account: AccountEntry[]) =>
  account.length > 0 && account.every(({ status }) => status === "unseen");

export function renderedFiles(paths: string[], account: AccountEntry[]): ChangedFile[] {
  const byFile = groupBy(account, ({ file }) => file);
  return paths.map((path) => {
    const parts = byFile.get(path) ?? [];
    return { path, rendered: parts.some(isAccountedFor) || (showsNothing(parts) ? false : null) };
  });
}
