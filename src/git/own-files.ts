import { fstatSync, type Stats } from "node:fs";
import { realpath } from "node:fs/promises";
import { basename, dirname, join, relative, sep } from "node:path";

/** Converts our output and config to paths in the checkout. For a link, its target is listed too. */
export async function ownPaths(root: string, leave: string[]): Promise<Set<string>> {
  const files = await Promise.all(leave.flatMap((file) => [withRealParents(file), real(file)]));
  return new Set(files.map((file) => relative(root, file).split(sep).join("/")));
}

/** Whether our output is redirected to this file, as in `mb-visual-check > log.txt`. */
export function isOwnLog(stats: Stats | undefined): boolean {
  return [1, 2].some((descriptor) => isSameFile(stats, fstatSync(descriptor)));
}

export function isSameFile(one: Stats | undefined, other: Stats | undefined): boolean {
  return one !== undefined && one.ino === other?.ino && one.dev === other.dev;
}

/** Like `realpath`, for a path that need not exist yet. */
function real(file: string): Promise<string> {
  return realpath(file).catch(() => (dirname(file) === file ? file : withRealParents(file)));
}

async function withRealParents(file: string): Promise<string> {
  return join(await real(dirname(file)), basename(file));
}
