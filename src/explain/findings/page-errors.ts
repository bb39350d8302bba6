import { printable } from "../../common/text.js";

const LONGEST_MESSAGE = 200;

const firstLine = (error: string) => error.trim().split("\n", 1)[0]!;

/** Removes what varies between two sides that throw the same error: ports, positions, ids and generated class names. */
function gist(error: string): string {
  return firstLine(error)
    .replace(/https?:\/\/[^/\s]+|\?\S*/g, "")
    .replace(/[\w-]*\d[\w-]*/g, "#");
}

/** The first line of each error that only the "after" side has. */
export function newErrors(errors: { before: readonly string[]; after: readonly string[] }): string[] {
  const seen = new Set(errors.before.map(gist));
  return errors.after
    .filter((error) => !seen.has(gist(error)) && seen.add(gist(error)))
    .map((error) => printable(firstLine(error)).slice(0, LONGEST_MESSAGE));
}
