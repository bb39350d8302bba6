// Records which files the tool wrote in a folder. It identifies them by content, so a file that was edited counts as
// the user's.
import { createHash, randomUUID } from "node:crypto";
import type { Stats } from "node:fs";
import { lstat, readFile, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { parentsOf } from "../common/parents.js";
import { codeOf, UserError } from "../common/user-error.js";
import { isInnerPath } from "./inner-path.js";

export const RECORD = ".mb-visual-check-files.json";

const recordSchema = z.array(z.object({ path: z.string().refine(isInnerPath), sha256: z.string() }));
export type OwnFile = z.infer<typeof recordSchema>[number];

export async function fingerprint(dir: string, path: string): Promise<OwnFile> {
  const bytes = await readFile(join(dir, path));
  return { path, sha256: createHash("sha256").update(bytes).digest("hex") };
}

/** What is at a path, links not followed. */
export async function entryAt(path: string): Promise<Stats | undefined> {
  try {
    return await lstat(path);
  } catch (error) {
    if (codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR") return undefined;
    throw error;
  }
}

/** The first thing on the way to a path that is not a real folder, such as a link to somewhere else. */
export async function obstacleOnTheWay(dir: string, path: string): Promise<string | undefined> {
  for (const folder of parentsOf(path)) {
    if ((await entryAt(join(dir, folder)))?.isDirectory() === false) return folder;
  }
  return undefined;
}

/** The recorded files that are still as the tool left them. */
export async function readOwnFiles(dir: string): Promise<OwnFile[]> {
  const intact: OwnFile[] = [];
  for (const file of await readRecord(dir)) {
    if (!(await entryAt(join(dir, file.path)))?.isFile() || (await obstacleOnTheWay(dir, file.path))) continue;
    if ((await fingerprint(dir, file.path)).sha256 === file.sha256) intact.push(file);
  }
  return intact;
}

export async function recordOwnFiles(dir: string, files: OwnFile[]): Promise<void> {
  const draft = join(dir, `${RECORD}.${randomUUID()}`);
  await writeFile(draft, JSON.stringify(files), { flag: "wx" });
  await rename(draft, join(dir, RECORD));
}

async function readRecord(dir: string): Promise<OwnFile[]> {
  const path = join(dir, RECORD);
  if (!(await entryAt(path))) return [];
  try {
    return recordSchema.parse(JSON.parse(await readFile(path, "utf8")));
  } catch (cause) {
    throw new UserError(
      `${path} cannot be read, so the files of the earlier run cannot be told from yours.`,
      "Nothing there was changed. Delete the earlier run, or choose another folder with --out.",
      { cause },
    );
  }
}
