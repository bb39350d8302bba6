import { mkdirSync, readFileSync, renameSync, unlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { z } from "zod";
import { messageOf, UserError } from "../common/user-error.js";
import type { Checkout } from "./checkout.js";
import { leavesOf, statOf } from "./disk.js";
import { flush, makeParents, removeTree } from "./move.js";

const FORMAT_VERSION = 1;

const objectId = z.string().regex(/^([0-9a-f]{40}|[0-9a-f]{64})$/);
const digest = z.string().regex(/^(file|link|folder|special):[0-9a-f]+$/);
const pathInCheckout = z
  .string()
  .refine((path) => !path.includes("\0") && !/(^|\/)(|\.|\.\.|\.git)(\/|$)/i.test(path), "not a path in the checkout");

const journalSchema = z.object({
  formatVersion: z.literal(FORMAT_VERSION),
  /** Names the folder for versions that are kept. */
  id: z.string().regex(/^[\w-]+$/),
  pid: z.number().int(),
  head: z.object({ commit: objectId, branch: z.string().nullable() }),
  /** The index, as a tree. */
  staged: objectId,
  /** Our stash entry. Null when only committed changes are swapped. */
  entry: objectId.nullable(),
  earlierEntries: z.array(objectId),
  steps: z.array(
    z.object({ path: pathInCheckout, original: digest.nullable(), base: digest.or(z.literal("folder")).nullable() }),
  ),
});

/** The plan of a swap. It is written once. How far the swap got is deduced from where the files are. */
export type Journal = z.infer<typeof journalSchema>;

export type Places = ReturnType<typeof placesOf>;

/**
 * The paths that a swap uses. They are in the common git directory, which survives `git worktree remove` and `git
 * clean`.
 */
export function placesOf({ root, gitDir, commonDir }: Checkout) {
  const home = join(commonDir, "mb-visual-check");
  const swap = join(home, gitDir === commonDir ? "swap" : `swap-${basename(gitDir)}`);
  return {
    root,
    swap,
    journal: join(swap, "journal.json"),
    /** The journal's name once every file is back, and only the stash entry remains to be dropped. */
    finishedJournal: join(swap, "journal-files-back.json"),
    originals: join(swap, "original"),
    prepared: join(swap, "base"),
    scratch: join(swap, "scratch"),
    kept: join(home, "kept"),
  };
}

/** Makes an empty folder for a new swap, and returns the swap's id. */
export function openSwap(places: Places): string {
  clearSwap(places);
  makeParents(places.swap);
  // Only the owner may read the folder, since a file may have been private only because of the folder it came from.
  mkdirSync(places.swap, { mode: 0o700 });
  mkdirSync(places.scratch);
  return new Date().toISOString().replace(/[:.]/g, "-");
}

export function writeJournal(places: Places, contents: Omit<Journal, "formatVersion">): void {
  const draft = join(places.scratch, "journal.json");
  // Validate the journal now. If it could not be read back, the swap must stop before anything moves.
  const journal = journalSchema.parse({ formatVersion: FORMAT_VERSION, ...contents });
  writeFileSync(draft, `${JSON.stringify(journal, null, 2)}\n`, { flush: true });
  renameSync(draft, places.journal);
  for (const folder of [places.swap, dirname(places.swap)]) flush(folder);
}

export function findJournal(places: Places): string | undefined {
  return [places.journal, places.finishedJournal].find((file) => statOf(file));
}

export function readJournal(places: Places, file: string): Journal {
  let contents: unknown;
  try {
    contents = JSON.parse(readFileSync(file, "utf8"));
  } catch (error) {
    throw unusable(places, `The journal ${file} is damaged: ${messageOf(error)}`);
  }
  if (z.object({ formatVersion: z.number().gt(FORMAT_VERSION) }).safeParse(contents).success) {
    throw new UserError(
      `The journal ${file} was written by a newer mb-visual-check.`,
      `Nothing was deleted; your files are in ${places.originals}. Upgrade, then run "mb-visual-check recover".`,
    );
  }
  const { data, error } = journalSchema.safeParse(contents);
  if (data) return data;
  const { path, message } = error.issues[0]!;
  throw unusable(places, `The journal ${file} is damaged at "${path.join(".")}": ${message}.`);
}

export function holdsOriginals(places: Places): boolean {
  return leavesOf(places.originals).length > 0;
}

/** Removes the journal and the working files of a swap, but never a file of the user's. */
export function clearSwap(places: Places): void {
  if (holdsOriginals(places)) throw unusable(places, "Files are set aside that no journal accounts for.");
  // Remove the journal first. While it exists, recovery takes a missing base file to be in the working tree.
  const journal = findJournal(places);
  if (journal) unlinkSync(journal);
  removeTree(places.swap);
}

function unusable({ originals, root, swap }: Places, problem: string): UserError {
  return new UserError(
    problem,
    `Nothing was deleted. Your files are in ${originals}, under their own paths. Copy them into ${root}, then remove ${swap}. See "By hand" in docs/safety.md.`,
  );
}
