import { createHash } from "node:crypto";
import type { Stats } from "node:fs";
import { encodePath, octalEscaped } from "./paths.js";
import { git, gitBytes } from "./run-git.js";
import { LINK_MODE, type TreeEntry } from "./survey.js";

export function gitModeOf(stats: Stats): string {
  if (stats.isSymbolicLink()) return LINK_MODE;
  return stats.mode & 0o100 ? "100755" : "100644";
}

/** Computes git's blob id for these bytes. `sample` is any id of the repository, and selects the hash function. */
export function blobIdOf(bytes: Buffer, sample: string): string {
  return createHash(sample.length === 40 ? "sha1" : "sha256")
    .update(`blob ${bytes.length}\0`)
    .update(bytes)
    .digest("hex");
}

/** The blob id of each file, in order. */
export async function hashFiles(root: string, files: string[], flags: string[] = []): Promise<string[]> {
  if (files.length === 0) return [];
  const input = lines(files.map((file) => `"${octalEscaped(file)}"`));
  return (await git(root, ["hash-object", ...flags, "--stdin-paths"], { input })).split("\n");
}

/** The bytes of each blob that is no larger than `mostBytes`, by id. */
export async function readBlobs(root: string, ids: string[], mostBytes: number): Promise<Map<string, Buffer>> {
  const blobs = new Map<string, Buffer>();
  if (ids.length === 0) return blobs;
  const headers = (await git(root, ["cat-file", "--batch-check"], { input: lines([...new Set(ids)]) })).split("\n");
  const wanted = headers
    .map((header) => ({ header, id: header.split(" ")[0]!, size: Number(header.split(" ")[2]) }))
    .filter(({ size }) => size <= mostBytes);
  if (wanted.length === 0) return blobs;
  const output = await gitBytes(root, ["cat-file", "--batch"], { input: lines(wanted.map(({ id }) => id)) });
  let offset = 0;
  for (const { header, id, size } of wanted) {
    const start = offset + header.length + 1;
    blobs.set(id, output.subarray(start, start + size));
    offset = start + size + 1;
  }
  return blobs;
}

/** Sets entries of a temporary index. Mode "0" removes one. */
export async function updateIndex(root: string, index: string, entries: (TreeEntry & { path: string })[]) {
  if (entries.length === 0) return;
  const input = encodePath(entries.map(({ mode, id, path }) => `${mode} ${id}\t${path}\0`).join(""));
  await git(root, ["update-index", "-z", "--index-info"], { input, index });
}

function lines(items: string[]): Buffer {
  return Buffer.from(`${items.join("\n")}\n`);
}
