import { counted } from "../common/text.js";
import { UserError } from "../common/user-error.js";
import { shownPath } from "./paths.js";

const MOST_PATHS = 20_000;
const MOST_MEGABYTES = 500;
const FIX = 'Have git ignore what is not source, or choose a nearer "before", or use --before-url or --baseline.';

export function checkPathCount(paths: string[]): void {
  if (paths.length <= MOST_PATHS) return;
  const counts = new Map<string, number>();
  for (const path of paths) {
    const top = path.split("/", 1)[0]!;
    counts.set(top, (counts.get(top) ?? 0) + 1);
  }
  const [fullest, count] = [...counts].reduce((most, next) => (next[1] > most[1] ? next : most));
  throw new UserError(
    `${counted(paths.length, "file")} differ from the base, and the limit is ${counted(MOST_PATHS, "file")}. ${shownPath(fullest)} holds ${counted(count, "file")}.`,
    FIX,
  );
}

export function checkTotalSize(files: { path: string; bytes: number }[]): void {
  const megabytes = files.reduce((sum, { bytes }) => sum + bytes, 0) / 1e6;
  if (megabytes <= MOST_MEGABYTES) return;
  const largest = files.reduce((most, next) => (next.bytes > most.bytes ? next : most));
  throw new UserError(
    `The files that differ from the base hold ${Math.ceil(megabytes)} MB, and the limit is ${MOST_MEGABYTES} MB. The largest is ${shownPath(largest.path)}.`,
    FIX,
  );
}
