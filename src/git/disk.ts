// Inspects files without ever following a link. The calls are synchronous, so that nothing can run between a check and
// the rename that relies on it. `paced` keeps long loops from blocking the event loop.
import { createHash } from "node:crypto";
import { closeSync, lstatSync, openSync, readdirSync, readlinkSync, readSync, type Stats } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { parentsOf } from "../common/parents.js";
import { codeOf } from "../common/user-error.js";
import { decodePath, encodePath } from "./paths.js";

const LONGEST_TURN_MS = 50;
const chunk = Buffer.allocUnsafe(1 << 18);

export function statOf(file: string): Stats | undefined {
  try {
    return lstatSync(encodePath(file), { throwIfNoEntry: false });
  } catch (error) {
    if (codeOf(error) === "ENOTDIR") return undefined;
    throw error;
  }
}

/** The outermost parent of a path that is missing, or is a file or link rather than a folder. */
export function brokenParent(root: string, path: string): string | undefined {
  return parentsOf(path).find((parent) => !statOf(`${root}/${parent}`)?.isDirectory());
}

/** Stats a path under `root`. A file behind a linked parent folder is outside the checkout, and counts as absent. */
export function statUnder(root: string, path: string): Stats | undefined {
  return brokenParent(root, path) === undefined ? statOf(`${root}/${path}`) : undefined;
}

export function namesIn(folder: string): string[] {
  return readdirSync(encodePath(folder), "buffer").map(decodePath).sort();
}

/** Everything at or under a path that is not a folder. */
export function leavesOf(file: string): string[] {
  const stats = statOf(file);
  if (!stats) return [];
  return stats.isDirectory() ? namesIn(file).flatMap((name) => leavesOf(`${file}/${name}`)) : [file];
}

export function linkTarget(link: string): Buffer {
  return readlinkSync(encodePath(link), "buffer");
}

/** Identifies the content of a file, link or folder. Modes and times play no part. */
export function digestOf(file: string): string {
  const stats = lstatSync(encodePath(file));
  const hash = createHash("sha256");
  if (stats.isSymbolicLink()) return `link:${hash.update(linkTarget(file)).digest("hex")}`;
  if (stats.isDirectory()) {
    for (const name of namesIn(file)) hash.update(encodePath(`${name}\0${digestOf(`${file}/${name}`)}\0`));
    return `folder:${hash.digest("hex")}`;
  }
  if (!stats.isFile()) return `special:${stats.ino}`;
  const descriptor = openSync(encodePath(file), "r");
  try {
    for (let length; (length = readSync(descriptor, chunk));) hash.update(chunk.subarray(0, length));
  } finally {
    closeSync(descriptor);
  }
  return `file:${hash.digest("hex")}`;
}

/** Maps synchronous work over items, letting the event loop turn now and then. */
export async function paced<Item, Result>(items: Iterable<Item>, work: (item: Item) => Result): Promise<Result[]> {
  const results: Result[] = [];
  let turnStarted = performance.now();
  for (const item of items) {
    results.push(work(item));
    if (performance.now() - turnStarted > LONGEST_TURN_MS) {
      await nextTurn();
      turnStarted = performance.now();
    }
  }
  return results;
}
