import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

/** For each file, a text that changes whenever the file is written or replaced. */
export type Stamps = Map<string, string>;

export function readStamps(folder: string, stamps: Stamps = new Map()): Stamps {
  try {
    for (const name of readdirSync(folder)) {
      const path = join(folder, name);
      const stats = statSync(path, { throwIfNoEntry: false });
      if (stats?.isDirectory()) readStamps(path, stamps);
      else if (stats) stamps.set(path, `${stats.ino} ${stats.ctimeMs} ${stats.size}`);
    }
  } catch {
    // The folder went away while it was being read, so its files count as removed.
  }
  return stamps;
}

export function differences(before: Stamps, after: Stamps): { changed: Set<string>; removed: Set<string> } | null {
  const changed = new Set([...after.keys()].filter((path) => before.get(path) !== after.get(path)));
  const removed = new Set([...before.keys()].filter((path) => !after.has(path)));
  return changed.size + removed.size > 0 ? { changed, removed } : null;
}
