import { diffArrays } from "diff";

/** The diff's time grows with the square of the number of edits. */
const MOST_EDITS = 4000;

/** Trimmed, so that new indentation or line endings change nothing. */
export function trimmedLines(text: string): string[] {
  return text.split("\n").map((line) => line.trim());
}

/** The numbers of the lines that `after` adds or rewrites. Returns undefined when the edit is too large to follow. */
export function changedLines(before: string, after: string): Set<number> | undefined {
  const lines = trimmedLines(after);
  if (before === "") return new Set(lines.map((_, index) => index + 1));
  const parts = diffArrays(trimmedLines(before), lines, { maxEditLength: MOST_EDITS });
  if (!parts) return undefined;
  const changed = new Set<number>();
  let line = 1;
  for (const { added, removed, count } of parts) {
    if (removed) continue;
    for (const end = line + count; line < end; line++) if (added) changed.add(line);
  }
  return changed;
}

export function touches(changed: ReadonlySet<number>, first: number, last: number): boolean {
  for (let line = first; line <= last; line++) if (changed.has(line)) return true;
  return false;
}
