// Formats what the conversion wrote with the project's own Prettier, and leaves every other line as it is.
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { diffLines } from "diff";
import { messageOf, UserError } from "../common/user-error.js";
import { endOfLineIn } from "./script-edit.js";

/** The part of Prettier's API that versions 2 and 3 share. */
interface Prettier {
  format(text: string, options: object): string | Promise<string>;
  resolveConfig(file: string, options: object): Promise<object | null>;
  getFileInfo(file: string, options: object): Promise<{ ignored: boolean }>;
}

export type Formatter = (path: string, before: string, after: string) => Promise<string>;

/** Returns a formatter. It leaves a file unchanged if no Prettier is installed above it, or if Prettier ignores it. */
export function formatterFor(root: string): Formatter {
  const known = new Map<string, Promise<string>>();
  return (path, before, after) => {
    const key = `${path}\0${after}`;
    if (!known.has(key))
      known.set(
        key,
        format(root, path, before, after).catch((error: unknown) => {
          throw new UserError(
            `The project's Prettier failed on ${path}: ${messageOf(error).split("\n")[0]}`,
            "Nothing was changed. Check that Prettier runs on that file, or list the file in .prettierignore.",
          );
        }),
      );
    return known.get(key)!;
  };
}

async function loadPrettier(file: string): Promise<Prettier | undefined> {
  let entry: string;
  try {
    entry = createRequire(file).resolve("prettier");
  } catch {
    return undefined;
  }
  const loaded = await import(pathToFileURL(entry).href);
  return loaded.default ?? loaded;
}

async function format(root: string, path: string, before: string, after: string): Promise<string> {
  const filepath = join(root, path);
  const prettier = await loadPrettier(filepath);
  if (!prettier || (await prettier.getFileInfo(filepath, { ignorePath: join(root, ".prettierignore") })).ignored)
    return after;
  const options = {
    ...(await prettier.resolveConfig(filepath, { editorconfig: true })),
    filepath,
    endOfLine: endOfLineIn(after) === "\n" ? "lf" : "crlf",
  };
  const formatted = await prettier.format(after, options);
  const nearEdits = withHunksNear(editedLines(before, after), after, formatted);
  if (nearEdits === formatted || (await prettier.format(before, options)) === before) return formatted;
  // Check that the partly formatted file is still the same code. A skipped hunk may hold one half of a pair of
  // brackets.
  const isSameCode = await (async () => (await prettier.format(nearEdits, options)) === formatted)().catch(() => false);
  return isSameCode ? nearEdits : after;
}

/** Counted from 0, in `after`. */
function editedLines(before: string, after: string): Set<number> {
  const lines = new Set<number>();
  let at = 0;
  for (const { added, removed, count, value } of diffLines(before, after)) {
    // A list that has lost an item may now fit on one line.
    if (removed && /,\s*$/.test(value)) lines.add(at);
    for (let line = at; added && line < at + count; line++) lines.add(line);
    if (!removed) at += count;
  }
  return lines;
}

function withHunksNear(edited: Set<number>, text: string, formatted: string): string {
  const changes = diffLines(text, formatted);
  let [result, at] = ["", 0];
  for (const [index, { added, removed, count, value }] of changes.entries()) {
    const replaced = removed ? changes[index] : changes[index - 1]?.removed ? changes[index - 1] : undefined;
    const [first, length] = [removed ? at : at - (replaced?.count ?? 1), replaced?.count ?? 2];
    const isNear = Array.from({ length }, (_, offset) => first + offset).some((line) => edited.has(line));
    if (added ? isNear : !removed || !isNear) result += value;
    if (!added) at += count;
  }
  return result;
}
