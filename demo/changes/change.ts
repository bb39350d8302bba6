import { mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";

/** By path from the repository root: the new text, a function of the present text, or null to delete the file. */
export type Change = Record<string, string | ((text: string) => string) | null>;

/** Throws when applied unless `from` occurs exactly once, so that a stale edit cannot pass for a harmless one. */
export function replaceIn(file: string, from: string, to: string): Change {
  return {
    [file]: (text) => {
      const parts = text.split(from);
      if (parts.length !== 2)
        throw new Error(`${file} has ${JSON.stringify(from)} ${parts.length - 1} times, not once.`);
      return parts.join(to);
    },
  };
}

export async function writeChanges(root: string, changes: Change[]): Promise<void> {
  const texts = new Map<string, string | null>();
  for (const [file, edit] of changes.flatMap((change) => Object.entries(change))) {
    const path = join(root, file);
    texts.set(path, typeof edit === "function" ? edit(texts.get(path) ?? (await readFile(path, "utf8"))) : edit);
  }
  for (const [path, text] of texts) {
    if (text === null) {
      await rm(path, { force: true });
    } else {
      await mkdir(dirname(path), { recursive: true });
      await writeFile(path, text);
    }
  }
}
