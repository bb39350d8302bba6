import { diffLines } from "diff";
import type { FileChange } from "../../model/file-change.js";
import type { Side, Sides } from "../../model/sides.js";

/** One side of a changed file. Lines count from 1. */
export interface EditedFile {
  lines: string[];
  isEdited(line: number): boolean;
}

/** Beyond this many edits the file is taken as rewritten, since a diff's cost grows with their square. */
const MOST_EDITS = 1000;

const known = new WeakMap<FileChange, Sides<EditedFile>>();

/** Undefined for a file that did not change. */
export function editedFile(changes: readonly FileChange[], file: string | null, side: Side): EditedFile | undefined {
  const change = changes.find(({ path }) => path === file);
  if (change && !known.has(change)) known.set(change, compare(change));
  return change && known.get(change)![side];
}

function compare(change: FileChange): Sides<EditedFile> {
  const texts = { before: change.before ?? "", after: change.after ?? "" };
  const hunks = diffLines(texts.before, texts.after, { ignoreWhitespace: true, maxEditLength: MOST_EDITS });
  const sideOf = (side: Side): EditedFile => {
    const own = hunks?.filter((hunk) => !(side === "before" ? hunk.added : hunk.removed));
    const edited = own?.flatMap((hunk) => Array<boolean>(hunk.count).fill(hunk.added || hunk.removed));
    return { lines: texts[side].split("\n"), isEdited: (line) => edited?.[line - 1] ?? true };
  };
  return { before: sideOf("before"), after: sideOf("after") };
}
