import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { allEnded } from "../common/abort.js";
import { gitModeOf, hashFiles, updateIndex } from "./blobs.js";
import type { Checkout } from "./checkout.js";
import { linkTarget, statOf } from "./disk.js";
import type { SwapPlan } from "./plan.js";
import { git, GitFailure, gitRecords } from "./run-git.js";

export const ENTRY_MESSAGE = 'mb-visual-check set this work aside; "mb-visual-check recover" puts it back';

const MOST_DROP_ATTEMPTS = 8;

export interface StashEntry {
  id: string;
  message: string;
}

/** Newest first. All worktrees of a repository share this list. */
export async function listEntries(root: string): Promise<StashEntry[]> {
  const records = await gitRecords(root, ["stash", "list", "-z", "--format=%H %gs"]);
  return records.map((record) => ({ id: record.split(" ", 1)[0]!, message: record.slice(record.indexOf(" ") + 1) }));
}

/**
 * Builds the commits that `git stash --include-untracked` would, on temporary indexes and from the raw bytes, with no
 * filter or line-ending conversion. The entry is a second copy of the work, in the place where people look for it.
 */
export async function buildEntry(
  checkout: Checkout,
  plan: SwapPlan,
  scratch: string,
): Promise<{ staged: string; entry: string | null }> {
  const index = join(scratch, "tracked-index");
  const { root } = checkout;
  const work = plan.differences.filter(({ uncommitted }) => uncommitted);
  const [staged, files] = await allEnded([stagedTree(checkout, index), storeFiles(root, work, scratch)]);
  if (work.length === 0) return { staged, entry: null };

  const head = plan.head.commit!;
  const commit = (tree: string, parents: string[], message: string) =>
    git(root, ["commit-tree", "--no-gpg-sign", ...parents.flatMap((id) => ["-p", id]), "-m", message, tree]);
  const treeOf = async (file: string, entries: typeof deletions) => {
    await updateIndex(root, file, entries);
    return git(root, ["write-tree"], { index: file });
  };
  const deletions = work.filter(({ disk }) => !disk).map(({ path, base }) => ({ path, mode: "0", id: base!.id }));
  const untracked = files.filter(({ tracked }) => !tracked);
  const commitUntracked = async () =>
    commit(await treeOf(join(scratch, "untracked-index"), untracked), [], "untracked files");

  const [tree, ...parents] = await allEnded([
    treeOf(index, [...deletions, ...files.filter(({ tracked }) => tracked)]),
    commit(staged, [head], "index"),
    ...(untracked.length > 0 ? [commitUntracked()] : []),
  ]);
  // With the folder in its message, no other worktree can make an entry with the same hash.
  return { staged, entry: await commit(tree, [head, ...parents], `${ENTRY_MESSAGE}\n\nCheckout: ${root}`) };
}

/** The index as a tree. Git is given a copy, since it would write to the real one. */
export function stagedTree({ root, gitDir }: Checkout, copy: string): Promise<string> {
  if (statOf(join(gitDir, "index"))) copyFileSync(join(gitDir, "index"), copy);
  return git(root, ["write-tree"], { index: copy });
}

/** Writes a blob for each of the files that is on disk. */
async function storeFiles(root: string, work: SwapPlan["differences"], scratch: string) {
  const present = work.filter(({ disk }) => disk);
  const sources = present.map(({ path, disk }, at) => {
    if (!disk!.isSymbolicLink()) return path;
    // Git would follow the link, so give it a file that holds the link's target.
    writeFileSync(join(scratch, `link-${at}`), linkTarget(`${root}/${path}`));
    return join(scratch, `link-${at}`);
  });
  const ids = await hashFiles(root, sources, ["-w", "--no-filters"]);
  return present.map(({ path, disk, tracked }, at) => ({ path, tracked, mode: gitModeOf(disk!), id: ids[at]! }));
}

export async function storeEntry(root: string, { id, message }: StashEntry): Promise<void> {
  await git(root, ["stash", "store", "--message", message, id], { detached: true });
}

/** Drops an entry by its hash, if it is still listed. Git itself drops by position only. */
export async function dropEntry(root: string, id: string): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    const entries = await listEntries(root);
    const position = entries.findIndex((entry) => entry.id === id);
    if (position === -1) return;
    try {
      const said = await git(root, ["stash", "drop", `stash@{${position}}`], { detached: true, repeatable: false });
      const dropped = /\(([0-9a-f]{40,})\)/.exec(said)?.[1] ?? id;
      if (dropped === id) return;
      // The stash list changed between our check and our drop, so we dropped someone else's entry. Put it back.
      const message = entries.find((entry) => entry.id === dropped)?.message;
      await storeEntry(root, { id: dropped, message: message ?? (await subjectOf(root, dropped)) });
    } catch (error) {
      if (!(error instanceof GitFailure) || attempt >= MOST_DROP_ATTEMPTS) throw error;
      await sleep(50);
    }
  }
}

function subjectOf(root: string, commit: string): Promise<string> {
  return git(root, ["log", "-1", "--format=%s", commit, "--"]);
}
