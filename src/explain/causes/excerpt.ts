// The few lines of the change's diff that a cause points to.
import type { FileChange } from "../../model/file-change.js";
import type { Cause, Source } from "../../model/report.js";
import { diffOf, editedFile } from "./edits.js";

const AROUND = 1;
const MOST_REPLACED = 3;
const LONGEST_LINE = 160;

/**
 * Returns undefined unless the source is an edited line.
 * @param replaced The declaration that it took the place of, which may have stood in another file.
 */
export function excerptAt(source: Source | null, changes: readonly FileChange[], replaced?: Source): Cause["diff"] {
  const change = changes.find(({ path }) => path === source?.file);
  if (!source || !change) return undefined;
  const side = source.side ?? "after";
  const all = diffOf(change);
  const at = all.findIndex((line) => line[side] === source.line && line.sign === (source.side ? "-" : "+"));
  if (at < 0) return undefined;

  // A short run of edits is shown whole. From a long one, such as a new file, only the line and its neighbours.
  const start = all.findLastIndex((line, index) => index < at && line.sign === " ") + 1;
  const end = all.findIndex((line, index) => index > at && line.sign === " ");
  const [from, to] = end >= 0 && end - start <= 2 * MOST_REPLACED ? [start, end] : [at, at + 1];
  const lines = all.slice(Math.max(0, from - AROUND), to + AROUND).map(({ sign, before, after }) => {
    const line = sign === "-" ? before : after;
    return {
      sign,
      line,
      code: editedFile(changes, change.path, sign === "-" ? "before" : "after")!.lines[line - 1] ?? "",
    };
  });
  const old = replaced && editedFile(changes, replaced.file, "before")?.lines[replaced.line - 1];
  const isShown =
    replaced?.file === source.file && lines.some(({ sign, line }) => sign === "-" && line === replaced.line);

  const shown = lines.filter(({ code }) => code.trim());
  const indent = Math.min(...shown.map(({ code }) => code.search(/\S/)));
  return [
    ...(old && !isShown ? [{ sign: "-" as const, line: replaced.line, code: old.trim() }] : []),
    ...shown.map((line) => ({ ...line, code: line.code.slice(indent).trimEnd() })),
  ].map((line) => ({ ...line, code: line.code.slice(0, LONGEST_LINE) }));
}
