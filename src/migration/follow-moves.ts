import { posix } from "node:path";
import type { FileChange } from "../model/file-change.js";
import { trimmedLines } from "./changed-lines.js";
import { isCssModule } from "./sheet.js";

export interface EditedFile {
  path: string;
  /** The same as `path`, unless the file moved. */
  oldPath: string;
  before: string;
  after: string;
}

/** A deleted and an added file count as one moved file if they share this much of their lines. Git uses a half too. */
const SAME_FILE = 0.5;
/**
 * With more deleted files than this, only files of the same name are compared, since comparing every pair is quadratic.
 */
const MOST_CANDIDATES = 200;

/** The files that exist now, each with its old text. A moved file gets the text that it had at its old path. */
export function followMoves(changes: readonly FileChange[]): EditedFile[] {
  const deleted = changes.flatMap(({ path, before, status }) =>
    status === "deleted" && before !== null ? [{ path, name: nameOf(path), before, lines: telling(before) }] : [],
  );
  const deletedTexts = new Map(deleted.map(({ path, before }) => [before, path]));

  function oldSelf(path: string, after: string): Pick<EditedFile, "oldPath" | "before"> {
    if (deletedTexts.has(after)) return { oldPath: deletedTexts.get(after)!, before: after };
    const [lines, name] = [telling(after), nameOf(path)];
    let best = { oldPath: path, before: "", share: 0 };
    for (const old of deleted) {
      if (deleted.length > MOST_CANDIDATES && old.name !== name) continue;
      if (isCssModule(old.path) !== isCssModule(path)) continue;
      const share = [...lines].filter((line) => old.lines.has(line)).length / Math.max(lines.size, old.lines.size);
      if (share >= SAME_FILE && share > best.share) best = { oldPath: old.path, before: old.before, share };
    }
    return { oldPath: best.oldPath, before: best.before };
  }

  return changes.flatMap(({ path, before, after, status }) => {
    if (after === null) return [];
    if (status === "added") return [{ path, ...oldSelf(path, after), after }];
    return before === null ? [] : [{ path, oldPath: path, before, after }];
  });
}

function nameOf(path: string): string {
  return posix.parse(path).name;
}

/** A file's distinctive lines. Blank lines and closing brackets are left out, since all files have them. */
function telling(text: string): Set<string> {
  return new Set(trimmedLines(text).filter((line) => /\w/.test(line)));
}
