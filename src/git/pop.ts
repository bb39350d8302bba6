import { renameSync } from "node:fs";
import { counted } from "../common/text.js";
import { messageOf, UserError } from "../common/user-error.js";
import type { Checkout } from "./checkout.js";
import { paced } from "./disk.js";
import { describeGitActivity, describeKeptEdits, describeMissing, describeOvertaken } from "./disturbances.js";
import { clearSwap, findJournal, holdsOriginals, type Journal, type Places, placesOf, readJournal } from "./journal.js";
import { removeTree } from "./move.js";
import { shownPath } from "./paths.js";
import { type Outcome, putBack } from "./put-back.js";
import { dropEntry } from "./stash-entry.js";

export interface PopResult {
  /** How many paths this call put back. */
  restored: number;
  /** What else happened meanwhile, as sentences for the user. A command is on an indented line of its own. */
  disturbances: string[];
}

/** Whether a swap is under way in this checkout, or was left unfinished. */
export async function hasJournal(checkout: Checkout): Promise<boolean> {
  const places = placesOf(checkout);
  return findJournal(places) !== undefined || holdsOriginals(places);
}

/** Throws if a swap is unfinished. It is for commands that read the user's changes without holding the lock. */
export async function refuseIfSetAside(checkout: Checkout): Promise<void> {
  if (!(await hasJournal(checkout))) return;
  throw new UserError(
    "A run has set your changes aside.",
    "Wait for it to put them back. If it was killed, run `mb-visual-check recover`.",
  );
}

/**
 * Undoes `stash`, however far it or an earlier `pop` got. The caller must hold the lock. Files are restored first,
 * without git.
 */
export async function pop(checkout: Checkout): Promise<PopResult> {
  const places = placesOf(checkout);
  const file = findJournal(places);
  if (!file) {
    clearSwap(places);
    return { restored: 0, disturbances: [] };
  }
  const journal = readJournal(places, file);
  const paths = file === places.journal ? await putFilesBack(places, journal) : noPaths();
  const disturbances = [
    ...describeKeptEdits(places, journal),
    // After a killed run, the user may well have popped our entry by hand. No shots depend on it, so it is not
    // reported.
    ...describeOvertaken(journal.pid === process.pid ? paths.overtaken : []),
    ...describeMissing(paths.missing, places, journal),
  ];
  try {
    // The files are the user's again. Rename the journal, so that no later recovery acts on their edits.
    if (file === places.journal && paths.missing.length === 0) renameSync(file, places.finishedJournal);
    const { sentences, needsEntry } = await describeGitActivity(checkout, journal);
    disturbances.push(...sentences);
    if (journal.entry && !needsEntry && paths.missing.length === 0) await dropEntry(checkout.root, journal.entry);
    clearSwap(places);
  } catch (error) {
    const reason = shownPath(error instanceof UserError ? error.problem : messageOf(error));
    disturbances.push(
      `Your files are back, but tidying up after them failed (${reason}). Put that right, then run "mb-visual-check recover".`,
    );
  }
  return { restored: paths.restored.length + paths.overtaken.length, disturbances };
}

function noPaths(): Record<Outcome, string[]> {
  return { untouched: [], restored: [], overtaken: [], missing: [] };
}

async function putFilesBack(places: Places, journal: Journal): Promise<Record<Outcome, string[]>> {
  try {
    removeTree(places.scratch);
  } catch {
    // This only frees space, so a failure must not stop the restore. The folder is cleared again at the end.
  }
  const paths = noPaths();
  const errors: unknown[] = [];
  await paced(journal.steps.toReversed(), (step) => {
    try {
      paths[putBack(places, journal, step)].unshift(step.path);
    } catch (error) {
      errors.push(error);
    }
  });
  if (errors.length === 0) return paths;
  throw new UserError(
    `Could not put back ${counted(errors.length, "file")}: ${shownPath(messageOf(errors[0]))}`,
    `Nothing is lost: what is not back yet is in ${places.originals}. Put that right, then run "mb-visual-check recover".`,
    { cause: errors[0] },
  );
}
