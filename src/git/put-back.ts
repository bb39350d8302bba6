import { rmdirSync } from "node:fs";
import { join } from "node:path";
import { brokenParent, digestOf, namesIn, statOf, statUnder } from "./disk.js";
import type { Journal, Places } from "./journal.js";
import { discard, makeParents, move, removeTree, spareBeside, touch } from "./move.js";
import { encodePath } from "./paths.js";

type Step = Journal["steps"][number];

export type Outcome =
  /** The step was never taken, or is already undone. */
  | "untouched"
  | "restored"
  /** Restored, but someone had deleted the base version or brought the work back themselves. */
  | "overtaken"
  /** The original is in neither place: someone has removed it from our folder. */
  | "missing";

/** Undoes one step from whatever state it was left in. It deletes only what is the base's or has an identical copy. */
export function putBack(places: Places, journal: Journal, step: Step): Outcome {
  const { root, originals } = places;
  const { path, original } = step;
  // Remove the temporary copies that an interrupted move between file systems leaves.
  for (const folder of [root, originals]) {
    if (brokenParent(folder, path) === undefined) removeTree(spareBeside(`${folder}/${path}`));
  }
  if (original === null) return removeBase(places, journal, step);
  if (statUnder(originals, path)) return restoreOriginal(places, journal, step);
  return isMissing(places, step) ? "missing" : "untouched";
}

/**
 * Whether the user's file is lost. If it is not in our folder, it is assumed to be in the working tree unless something
 * shows otherwise.
 */
function isMissing(places: Places, { path, original, base }: Step): boolean {
  if (!statUnder(places.root, path)) return true;
  const digest = digestOf(`${places.root}/${path}`);
  return digest !== original && (!statOf(places.originals) || (digest === base && wasPlaced(places, path)));
}

/** Removes the base's version of a path that the user had deleted. */
function removeBase(places: Places, journal: Journal, { path, base }: Step): Outcome {
  const file = `${places.root}/${path}`;
  if (!statUnder(places.root, path)) return "untouched";
  if (base === "folder") {
    // Keep a folder in which someone has created a file since.
    if (isEmptyFolder(file)) rmdirSync(encodePath(file));
    return "untouched";
  }
  if (digestOf(file) === base) discard(file);
  else if (wasPlaced(places, path)) keep(places, journal, path);
  else return "untouched";
  return "restored";
}

function restoreOriginal(places: Places, journal: Journal, { path, base }: Step): Outcome {
  const file = `${places.root}/${path}`;
  const parked = `${places.originals}/${path}`;
  const parkedIsFolder = statOf(parked)!.isDirectory();
  touch(parked);

  const blocker = brokenParent(places.root, path);
  if (blocker !== undefined && statOf(`${places.root}/${blocker}`)) keep(places, journal, blocker);
  makeParents(file);

  const occupant = statOf(file);
  let overtaken = false;
  if (!occupant) {
    overtaken = base !== null && base !== "folder" && !parkedIsFolder && wasPlaced(places, path);
  } else if (isEmptyFolder(file)) {
    rmdirSync(encodePath(file));
  } else {
    const digest = digestOf(file);
    overtaken = digest !== base && digest === digestOf(parked);
    if (digest !== base && !overtaken) keep(places, journal, path);
    // One file replaces another in a single rename, which needs no space and leaves the watcher no gap.
    else if (parkedIsFolder || occupant.isDirectory()) discard(file);
  }
  move(parked, file);
  return overtaken ? "overtaken" : "restored";
}

function wasPlaced({ prepared }: Places, path: string): boolean {
  return !statUnder(prepared, path);
}

function isEmptyFolder(file: string): boolean {
  return statOf(file)?.isDirectory() === true && namesIn(file).length === 0;
}

/** Moves someone's edit out of the way, to the first numbered folder in which its path is free. */
function keep({ root, kept }: Places, { id }: Journal, path: string): void {
  for (let number = 1; ; number++) {
    const folder = join(kept, id, String(number));
    if (statOf(`${folder}/${brokenParent(folder, path) ?? path}`)) continue;
    makeParents(`${folder}/${path}`);
    return move(`${root}/${path}`, `${folder}/${path}`);
  }
}
