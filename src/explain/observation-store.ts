// Observations on disk: `<name>.json.gz` for each shot, and `sheets/<hash>.json.gz` for each stylesheet that they share.
import { createHash, randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { copyFile, mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { promisify } from "node:util";
import { gunzip, gzip } from "node:zlib";
import type { ZodType } from "zod";
import { UserError } from "../common/user-error.js";
import { type Observation, type Sheet, sheetSchema, type Snapshot, snapshotSchema } from "./observation.js";
import { recent } from "./recent.js";

export interface Observations {
  /** Returns undefined when nothing was recorded under that name. Throws a `UserError` for a damaged file. */
  read(name: string): Promise<Observation | undefined>;
}

interface Stored {
  dir: string;
  name: string;
}

/** A sheet as it is stored. */
export interface PackedSheet {
  hash: string;
  bytes: Buffer;
}

const SHEETS_KEPT = 48;
// Use large chunks, because each costs a round trip to the thread pool.
const WHOLE = { chunkSize: 1 << 18 };

/** Writes that are under way, by path, so that a reader need not wait for the recorder to close. */
const writing = new Map<string, Promise<unknown>>();
// A sheet is named by its content, so one parsed copy serves both sides and every store.
const sharedSheet = recent<{ sheet?: Sheet }>(SHEETS_KEPT);

/** The name of the observation of a page's frame. They are counted from 0, with no gap. */
export const frameName = (name: string, index: number) => `${name}..frame-${index}`;

const snapshotPath = (dir: string, name: string) => resolve(dir, `${name}.json.gz`);
const sheetPath = (dir: string, hash: string) => resolve(dir, "sheets", `${hash}.json.gz`);

/** @param isOwn Whether this process wrote them. If so, validation is skipped, since it takes longer than reading. */
export function openObservations(dir: string, isOwn = false): Observations {
  return {
    async read(name) {
      const snapshot = await readSnapshot(dir, name, isOwn);
      if (!snapshot) return undefined;
      const sheets = [];
      for (const hash of snapshot.sheets) {
        const shared = sharedSheet(hash, () => ({}));
        const sheet = shared.sheet ?? (await readJson(sheetPath(dir, hash), sheetSchema, isOwn));
        sheets.push((shared.sheet ??= sheet));
      }
      return { ...snapshot, sheets };
    },
  };
}

/** Copies an observation of this process, with the sheets that it needs. One that was never recorded is skipped. */
export async function copyObservation(from: Stored, to: Stored): Promise<void> {
  const copy = (source: string, target: string) => replaceFile(target, (draft) => copyFile(source, draft));
  const snapshot = await readSnapshot(from.dir, from.name, true);
  if (!snapshot) return;
  for (const hash of snapshot.sheets) {
    if (!existsSync(sheetPath(to.dir, hash))) await copy(sheetPath(from.dir, hash), sheetPath(to.dir, hash));
  }
  await copy(snapshotPath(from.dir, from.name), snapshotPath(to.dir, to.name));
}

export async function packSheet(sheet: Sheet): Promise<PackedSheet> {
  const json = JSON.stringify(sheet);
  return {
    hash: createHash("sha256").update(json).digest("hex").slice(0, 24),
    bytes: await promisify(gzip)(json, WHOLE),
  };
}

export function writeObservation(
  dir: string,
  name: string,
  snapshot: Omit<Snapshot, "sheets">,
  packSheets: () => Promise<PackedSheet[]>,
): Promise<void> {
  const path = snapshotPath(dir, name);
  const earlier = writing.get(path);
  const write = (to: string, bytes: Buffer) => replaceFile(to, (draft) => writeFile(draft, bytes));
  const written = (async () => {
    const sheets = await packSheets();
    for (const { hash, bytes } of sheets) {
      if (!existsSync(sheetPath(dir, hash))) await write(sheetPath(dir, hash), bytes);
    }
    const bytes = await promisify(gzip)(JSON.stringify({ ...snapshot, sheets: sheets.map(({ hash }) => hash) }), WHOLE);
    await earlier;
    await write(path, bytes);
  })();
  const over: Promise<unknown> = Promise.allSettled([written]).then(
    () => writing.get(path) === over && writing.delete(path),
  );
  writing.set(path, over);
  return written;
}

async function readSnapshot(dir: string, name: string, isOwn: boolean): Promise<Snapshot | undefined> {
  const path = snapshotPath(dir, name);
  await writing.get(path);
  return existsSync(path) ? readJson(path, snapshotSchema, isOwn) : undefined;
}

async function readJson<T>(path: string, schema: ZodType<T>, isOwn: boolean): Promise<T> {
  try {
    const json: unknown = JSON.parse((await promisify(gunzip)(await readFile(path), WHOLE)).toString());
    return isOwn ? (json as T) : schema.parse(json);
  } catch (cause) {
    throw new UserError(
      `${path} is missing, damaged or from another version of mb-visual-check, so causes cannot be told.`,
      "Record that run again.",
      { cause },
    );
  }
}

/** Several tabs store the same sheet at once, and a reader must never see half of it. */
async function replaceFile(path: string, write: (draft: string) => Promise<void>): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const draft = `${path}.${randomUUID()}`;
  await write(draft);
  await rename(draft, path);
}
