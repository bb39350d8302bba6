import { type Checkout, type Head, readHead } from "./checkout.js";
import { gitRecords } from "./run-git.js";

export const LINK_MODE = "120000";
const SUBMODULE_MODE = "160000";

export interface TreeEntry {
  mode: string;
  id: string;
}

/** What git knows about a checkout and a base commit. */
export interface Survey {
  head: Head;
  base: Map<string, TreeEntry>;
  /** Paths in the index. */
  tracked: Set<string>;
  /** Paths that differ between the base and HEAD. */
  committed: Set<string>;
  /** Paths that `git status` lists. */
  uncommitted: Set<string>;
  /** Assume-unchanged and skip-worktree paths, whose edits git does not list. */
  hidden: Set<string>;
  submodules: Set<string>;
  conflicted: string[];
}

export async function surveyCheckout(checkout: Checkout, baseCommit: string): Promise<Survey> {
  const { root } = checkout;
  const heading = readHead(checkout);
  // `git diff` would say most of this at once, but it rewrites the index as it goes.
  const [head, tree, index, committed, status] = await Promise.all([
    heading,
    gitRecords(root, ["ls-tree", "-r", "-z", baseCommit]),
    gitRecords(root, ["ls-files", "--stage", "-v", "-z"]),
    heading.then(({ commit }) => (commit === baseCommit ? [] : pathsBetween(root, baseCommit, "HEAD"))),
    gitRecords(root, ["status", "--porcelain", "-z", "-uall", "--no-renames", "--ignore-submodules=none"]),
  ]);
  const survey: Survey = {
    head,
    base: new Map(),
    tracked: new Set(),
    committed: new Set(committed),
    // A nested repository is listed with a closing slash.
    uncommitted: new Set(status.map((record) => record.slice(3).replace(/\/$/, ""))),
    hidden: new Set(),
    submodules: new Set(),
    conflicted: [],
  };
  for (const record of tree) {
    const [path, mode = "", , id = ""] = fieldsOf(record);
    survey.base.set(path, { mode, id });
    if (mode === SUBMODULE_MODE) survey.submodules.add(path);
  }
  for (const record of index) {
    const [path, tag = "", mode, , stage] = fieldsOf(record);
    if (stage !== "0" && !survey.tracked.has(path)) survey.conflicted.push(path);
    survey.tracked.add(path);
    if (/[Sa-z]/.test(tag)) survey.hidden.add(path);
    if (mode === SUBMODULE_MODE) survey.submodules.add(path);
  }
  return survey;
}

export function pathsBetween(root: string, one: string, other: string, flags: string[] = []): Promise<string[]> {
  return gitRecords(root, ["diff-tree", "-r", "-z", "--name-only", ...flags, one, other, "--"]);
}

/** "a b\tpath" gives the path, then a and b. */
function fieldsOf(record: string): [string, ...string[]] {
  const tab = record.indexOf("\t");
  return [record.slice(tab + 1), ...record.slice(0, tab).split(" ")];
}
