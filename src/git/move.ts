import {
  chmodSync,
  closeSync,
  copyFileSync,
  fsyncSync,
  lstatSync,
  lutimesSync,
  mkdirSync,
  openSync,
  renameSync,
  rmdirSync,
  symlinkSync,
  unlinkSync,
} from "node:fs";
import { dirname } from "node:path";
import { codeOf } from "../common/user-error.js";
import { digestOf, leavesOf, linkTarget, namesIn, statOf } from "./disk.js";
import { encodePath, shownPath } from "./paths.js";

/** A temporary path beside a file, for making or removing a copy. It never holds the only copy of anything. */
export function spareBeside(file: string): string {
  return `${dirname(file)}/.mb-visual-check-spare`;
}

/** Moves a file, link or folder. If it is interrupted, a whole copy exists at the source, the destination or both. */
export function move(from: string, to: string): void {
  try {
    renameSync(encodePath(from), encodePath(to));
  } catch (error) {
    if (codeOf(error) !== "EXDEV") throw error;
    moveAcrossFileSystems(from, to);
  }
}

/** Atomically removes something that is known to have another copy. */
export function discard(file: string): void {
  if (!statOf(file)?.isDirectory()) return unlinkSync(encodePath(file));
  renameSync(encodePath(file), encodePath(spareBeside(file)));
  removeTree(spareBeside(file));
}

/** Node's own recursive removal cannot be given names that are not UTF-8. */
export function removeTree(file: string): void {
  const stats = statOf(file);
  if (!stats) return;
  if (!stats.isDirectory()) return unlinkSync(encodePath(file));
  for (const name of namesIn(file)) removeTree(`${file}/${name}`);
  rmdirSync(encodePath(file));
}

export function makeParents(file: string): void {
  if (statOf(dirname(file))) return;
  makeParents(dirname(file));
  mkdirSync(encodePath(dirname(file)));
}

/** Updates a file's time. A rename keeps the old one, and a watcher would then think that nothing had changed. */
export function touch(file: string): void {
  const now = new Date();
  for (const leaf of leavesOf(file)) {
    try {
      lutimesSync(encodePath(leaf), now, now);
    } catch {
      // Only a file's owner may set its time. The file must be restored even if that fails.
    }
  }
}

export function flush(file: string): void {
  const descriptor = openSync(encodePath(file), "r");
  try {
    fsyncSync(descriptor);
  } catch (error) {
    // Some systems cannot flush a folder.
    if (codeOf(error) !== "EINVAL" && codeOf(error) !== "EPERM") throw error;
  } finally {
    closeSync(descriptor);
  }
}

function moveAcrossFileSystems(from: string, to: string): void {
  const spare = spareBeside(to);
  try {
    copy(from, spare);
    if (digestOf(from) !== digestOf(spare)) throw new Error(`${shownPath(from)} changed while it was being copied`);
    renameSync(encodePath(spare), encodePath(to));
  } finally {
    removeTree(spare);
  }
  flush(dirname(to));
  discard(from);
}

function copy(from: string, to: string): void {
  const stats = lstatSync(encodePath(from));
  if (stats.isSymbolicLink()) return symlinkSync(linkTarget(from), encodePath(to));
  if (stats.isFile()) {
    copyFileSync(encodePath(from), encodePath(to));
  } else if (stats.isDirectory()) {
    mkdirSync(encodePath(to));
    for (const name of namesIn(from)) copy(`${from}/${name}`, `${to}/${name}`);
  } else {
    throw new Error(`${shownPath(from)} is a special file, which cannot be moved to another file system`);
  }
  chmodSync(encodePath(to), stats.mode);
  flush(to);
}
