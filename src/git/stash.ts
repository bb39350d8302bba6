import { randomBytes } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { allEnded } from "../common/abort.js";
import { listed } from "../common/text.js";
import { messageOf, UserError } from "../common/user-error.js";
import { updateIndex } from "./blobs.js";
import type { Checkout } from "./checkout.js";
import { brokenParent, digestOf, paced, statOf } from "./disk.js";
import { findJournal, type Journal, openSwap, type Places, placesOf, writeJournal } from "./journal.js";
import { makeParents, move, touch } from "./move.js";
import { encodePath, shownPath } from "./paths.js";
import { planSwap, type Step, type SwapPlan } from "./plan.js";
import { git } from "./run-git.js";
import { buildEntry, ENTRY_MESSAGE, listEntries, storeEntry } from "./stash-entry.js";

/** Freed first by `pop`, so that git has room to drop our entry on a disk that has filled up meanwhile. */
const RESERVE_BYTES = 128 * 1024;

/**
 * Makes the working tree show the base. The caller must hold the lock, and must call `pop` afterwards even if this
 * throws.
 */
export async function stash(checkout: Checkout, plan: SwapPlan): Promise<void> {
  const places = placesOf(checkout);
  if (findJournal(places)) {
    throw new UserError("An earlier run has not been put back yet.", 'Run "mb-visual-check recover" first.');
  }
  const current = await planSwap(checkout, plan.baseCommit, plan.leave);
  refuseIfOutdated(plan, current);
  if (current.steps.length === 0) return;
  try {
    const { entry } = await prepare(checkout, current, places);
    if (entry) await storeEntry(checkout.root, { id: entry, message: ENTRY_MESSAGE });
    // Only renames remain, so the watcher sees a mixed tree for a few milliseconds.
    await paced(current.steps, (step) => takeStep(places, step));
  } catch (error) {
    throw new UserError(
      `Could not set your work aside: ${shownPath(error instanceof UserError ? error.problem : messageOf(error))}`,
      "Nothing is lost. Put that right, then try again.",
      { cause: error },
    );
  }
}

function refuseIfOutdated(plan: SwapPlan, current: SwapPlan): void {
  const outdated = (what: string) =>
    new UserError(
      `${what} after the run began, so the build that was copied may not be your work as it is now.`,
      "Run again, and leave the checkout alone until your changes are back.",
    );
  if (plan.head.branch !== current.head.branch) throw outdated("The branch was switched");
  if (plan.head.commit !== current.head.commit) throw outdated("HEAD moved to another commit");
  const [then, now] = [plan, current].map(
    ({ steps }) => new Map(steps.map(({ path, original }) => [path, original])),
  ) as [Map<string, unknown>, Map<string, unknown>];
  const edited = [...new Set([...then.keys(), ...now.keys()])].filter((path) => then.get(path) !== now.get(path));
  if (edited.length > 0) throw outdated(`${listed(edited.map(shownPath))} changed`);
}

/** Does everything that is slow or needs disk space, and ends with the journal. The working tree is only read. */
async function prepare(checkout: Checkout, plan: SwapPlan, places: Places): Promise<Pick<Journal, "entry">> {
  const id = openSwap(places);
  writeFileSync(join(places.scratch, "reserve"), randomBytes(RESERVE_BYTES));

  const [{ staged, entry }, earlier] = await allEnded([
    buildEntry(checkout, plan, places.scratch),
    listEntries(checkout.root),
    checkOutBase(places, plan.steps),
  ]);

  const steps = await paced(plan.steps, ({ path, original, base }) => {
    if (original) makeParents(`${places.originals}/${path}`);
    return { path, original, base: base && base !== "folder" ? digestOf(`${places.prepared}/${path}`) : base };
  });
  writeJournal(places, {
    id,
    pid: process.pid,
    head: { commit: plan.head.commit!, branch: plan.head.branch },
    staged,
    entry,
    earlierEntries: earlier.map((one) => one.id),
    steps,
  });
  return { entry };
}

/** Git writes the base's files, so they get the filters, line endings and modes of a real checkout. */
async function checkOutBase({ root, scratch, prepared }: Places, steps: Step[]): Promise<void> {
  const entries = steps.flatMap(({ path, base }) => (base && base !== "folder" ? [{ path, ...base }] : []));
  if (entries.length === 0) return;
  const index = join(scratch, "base-index");
  await updateIndex(root, index, entries);
  await git(root, ["checkout-index", "--all", "--force", `--prefix=${prepared}/`], { index });
}

export function takeStep(
  { root, originals, prepared }: Places,
  { path, original, base }: Pick<Step, "path" | "original"> & { base: unknown },
): void {
  const file = `${root}/${path}`;
  if (brokenParent(root, path) !== undefined || Boolean(statOf(file)) !== Boolean(original)) {
    throw new Error(`${path} changed at the last moment.`);
  }
  if (base && base !== "folder") touch(`${prepared}/${path}`);
  if (original) move(file, `${originals}/${path}`);
  if (base === "folder") mkdirSync(encodePath(file));
  else if (base) move(`${prepared}/${path}`, file);
}
