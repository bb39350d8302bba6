import { diffLines } from "diff";
import { MARKUP, NEVER_SERVED, SCRIPT, STYLESHEET } from "../../common/file-kinds.js";
import type { FileChange } from "../../model/file-change.js";
import { onSides, type Side, type Sides } from "../../model/sides.js";

/** One side of a changed file. Lines count from 1. */
export interface EditedFile {
  lines: string[];
  isEdited(line: number): boolean;
}

/** Beyond this many edits the file is taken as rewritten, since a diff's cost grows with their square. */
const MOST_EDITS = 1000;

const known = new WeakMap<FileChange, DiffLine[]>();
const files = new WeakMap<FileChange, Sides<EditedFile>>();

/** One line of a file's diff. On a side that lacks the line, its number is that of the next line. */
export interface DiffLine extends Sides<number> {
  sign: "+" | "-" | " ";
}

/** Returns undefined for a file that did not change. */
export function editedFile(changes: readonly FileChange[], file: string | null, side: Side): EditedFile | undefined {
  const change = changes.find(({ path }) => path === file);
  if (change && !files.has(change))
    files.set(
      change,
      onSides((one) => sideOf(change, one)),
    );
  return change && files.get(change)![side];
}

function sideOf(change: FileChange, side: Side): EditedFile {
  const sign = side === "before" ? "-" : "+";
  const edited = new Set(diffOf(change).flatMap((line) => (line.sign === sign ? line[side] : [])));
  return { lines: (change[side] ?? "").split("\n"), isEdited: (line) => edited.has(line) };
}

export function diffOf(change: FileChange): DiffLine[] {
  if (known.has(change)) return known.get(change)!;
  const texts = onSides((side) => change[side] ?? "");
  const counts = onSides((side) => texts[side].split("\n").length);
  const hunks = diffLines(texts.before, texts.after, { ignoreWhitespace: true, maxEditLength: MOST_EDITS }) ?? [
    { count: counts.before, added: false, removed: true },
    { count: counts.after, added: true, removed: false },
  ];
  const next = { before: 1, after: 1 };
  const lines = hunks.flatMap(({ count, added, removed }) =>
    Array.from({ length: count }, (): DiffLine => ({
      sign: added ? "+" : removed ? "-" : " ",
      before: added ? next.before : next.before++,
      after: removed ? next.after : next.after++,
    })),
  );
  known.set(change, lines);
  return lines;
}

/** The changed lines of the files that can hold styles or markup. */
export function* editedLines(
  changes: readonly FileChange[],
  side: Side,
): Generator<{ file: string; line: number; text: string }> {
  for (const { path: file } of changes) {
    if (NEVER_SERVED.test(file) || ![SCRIPT, STYLESHEET, MARKUP].some((kind) => kind.test(file))) continue;
    const { lines, isEdited } = editedFile(changes, file, side)!;
    for (const [at, text] of lines.entries()) if (isEdited(at + 1)) yield { file, line: at + 1, text };
  }
}
