import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { messageOf, UserError } from "../common/user-error.js";
import type { Size } from "../model/report.js";

const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "latin1");
const HEADER_BYTES = 33;

export interface PngFile extends Size {
  bytes: Buffer;
}

/** Reads an image of a run and its size, without decoding it. */
export async function readPngFile(dir: string, path: string): Promise<PngFile> {
  try {
    const bytes = await readFile(join(dir, path));
    if (bytes.length < HEADER_BYTES || !SIGNATURE.equals(bytes.subarray(0, SIGNATURE.length))) {
      throw new Error("it is not a PNG file");
    }
    return { bytes, width: bytes.readUInt32BE(16), height: bytes.readUInt32BE(20) };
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
