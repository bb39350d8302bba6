// One side of the checkout, as far as its scripts refer to it.
import { posix } from "node:path";
import type { FileChange } from "../../model/file-change.js";
import type { Side } from "../../model/sides.js";
import type { Repository } from "../repository.js";
import { isScript, parseScript, type Script } from "../script.js";

export interface SourceTree {
  read(path: string): string | undefined;
  /** Returns undefined for a file that is missing or cannot be parsed. */
  scriptAt(path: string): Script | undefined;
  /** The file that an import names. Returns undefined for a library. */
  resolve(importer: string, source: string): string | undefined;
  isChanged(path: string): boolean;
}

const EXTENSIONS = [".tsx", ".ts", ".jsx", ".js"];
const ENDINGS = ["", ...EXTENSIONS, ...EXTENSIONS.map((extension) => `/index${extension}`)];

/** Changed files come from `changes`, so it gives the same answers while the work is set aside. */
export function sourceTree(
  repository: Pick<Repository, "read" | "aliasesOf">,
  changes: readonly FileChange[],
  side: Side,
): SourceTree {
  const changed = new Map(changes.map((change) => [change.path, change[side] ?? undefined]));
  const read = memoised((path) => (changed.has(path) ? changed.get(path) : repository.read(path)));
  const fileAt = memoised((path) =>
    // TypeScript lets an import of "./a.js" name a.ts.
    [...ENDINGS.map((ending) => path + ending), ...EXTENSIONS.map((one) => path.replace(/\.jsx?$/, one))].find(
      (candidate) => /\.\w+$/.test(candidate) && read(candidate) !== undefined,
    ),
  );

  function resolve(importer: string, source: string): string | undefined {
    const folder = posix.dirname(importer);
    if (source.startsWith(".")) return fileAt(posix.join(folder, source));
    // Where no tsconfig names the alias, it is most likely a folder above the importer.
    const tail = source.replace(/^[@~#]\//, "");
    const above = folder.split("/").map((_, at, parts) => posix.join(...parts.slice(0, parts.length - at), tail));
    const guesses = tail.includes("/") ? [...above, tail] : [];
    for (const path of [...repository.aliasesOf(importer, source), ...guesses]) {
      if (fileAt(path)) return fileAt(path);
    }
    return undefined;
  }

  const resolverFor = memoised((importer) => memoised((source) => resolve(importer, source)));
  return {
    read,
    resolve: (importer, source) => resolverFor(importer)(source),
    scriptAt: memoised((path) =>
      isScript(path) && read(path) !== undefined ? parseScript(read(path)!, path) : undefined,
    ),
    isChanged: (path) => changed.has(path),
  };
}

function memoised<T>(make: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => (known.has(key) ? known : known.set(key, make(key))).get(key) as T;
}
