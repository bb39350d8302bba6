import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { printable } from "../common/text.js";
import { codeOf, messageOf, UserError } from "../common/user-error.js";
import { BYTES_PER_MB, MAX_FILE_MB } from "./limits.js";

const MAX_BYTES = MAX_FILE_MB * BYTES_PER_MB;
const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

/** Reads a file that a person saved, as UTF-8 or UTF-16, and returns it with \n for every line ending. */
export async function readTextFile(file: string, kind: string): Promise<string> {
  const name = `${kind} ${printable(file)}`;
  // Read a limited stream, because a pipe has no size to check first.
  const bytes = await buffer(createReadStream(file, { end: MAX_BYTES })).catch((error: unknown) => {
    const reason = REASONS[codeOf(error) ?? ""] ?? printable(messageOf(error));
    throw new UserError(`Could not read the ${name}: ${reason}.`, "Check its path.", { cause: error });
  });
  if (bytes.length > MAX_BYTES) {
    throw new UserError(
      `The ${name} is larger than the limit of ${MAX_FILE_MB} MB.`,
      "Check that it is the right file.",
    );
  }

  const text = new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/\r+\n?/g, (breaks) => {
    return breaks.endsWith("\n") ? "\n" : "\n".repeat(breaks.length);
  });
  const damagedLine = text.split("\n").findIndex((line) => line.includes("\ufffd") || line.includes("\0"));
  if (damagedLine !== -1) {
    throw new UserError(
      `Line ${damagedLine + 1} of the ${name} is not UTF-8 or UTF-16 text.`,
      "Save the file as UTF-8.",
    );
  }
  return text;
}

/**
 * Without a byte-order mark, UTF-16 is recognised by a zero byte in the first character, which is ASCII in these files.
 */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}
