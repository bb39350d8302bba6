import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { messageOf, UserError } from "../common/user-error.js";
import type { Size } from "../model/report.js";
import { sizeOfPng } from "../png/header.js";

interface PngFile extends Size {
  bytes: Buffer;
}

/** Reads an image of a run and its size, without decoding it. */
export async function readPngFile(dir: string, path: string): Promise<PngFile> {
  try {
    const bytes = await readFile(join(dir, path));
    return { bytes, ...sizeOfPng(bytes) };
  } catch (cause) {
    throw unreadableImage(path, cause);
  }
}

export function unreadableImage(path: string, cause: unknown): UserError {
  return new UserError(
    `The image ${path} cannot be read: ${messageOf(cause)}.`,
    "Make the run that it belongs to again, or fetch a complete copy of its folder.",
    { cause },
  );
}
