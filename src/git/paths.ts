// File names are bytes, and need not be UTF-8. In such a name, each non-ASCII byte is held as a lone surrogate. It then
// survives maps and JSON, and turns back into the same byte for git and the file system.
import { isUtf8 } from "node:buffer";
import { parentsOf } from "../common/parents.js";
import { printable } from "../common/text.js";

const ESCAPE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

/** Decodes a path, or a NUL-separated list. Each name is decoded by itself, so its neighbours do not affect it. */
export function decodePath(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes.toString("latin1").replace(/[\x80-\xff]+/g, (run) => {
    const raw = Buffer.from(run, "latin1");
    return isUtf8(raw) ? raw.toString() : Array.from(raw, (byte) => String.fromCharCode(ESCAPE + byte)).join("");
  });
}

export function encodePath(path: string): Buffer {
  const parts = path.split(ESCAPED_BYTE);
  return Buffer.concat(parts.map((part, at) => (at % 2 ? Buffer.of(part.charCodeAt(0) - ESCAPE) : Buffer.from(part))));
}

/** Well-formed text for a report. */
export function readablePath(path: string): string {
  return encodePath(path).toString();
}

/** Formats a path for a message: on one line, and without control characters. */
export function shownPath(path: string): string {
  return printable(readablePath(path)).replaceAll("\n", "\\n");
}

/** The outermost of `places` that is the path or holds it. */
export function enclosing(path: string, places: ReadonlySet<string>): string | undefined {
  return [...parentsOf(path), path].find((place) => places.has(place));
}

/** Writes all but the plainest bytes as octal escapes, which both git's quoted paths and the shell's $'…' accept. */
export function octalEscaped(path: string): string {
  return encodePath(path)
    .toString("latin1")
    .replace(/[^\w ./-]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
}
