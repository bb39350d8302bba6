// Finds the files that import a changed one, and their distance. This only orders the search, so a pattern is enough to
// read imports.
import { posix } from "node:path";
import { ASSET, MARKUP, SCRIPT, STYLESHEET } from "../common/file-kinds.js";
import { groupBy } from "../common/grouping.js";
import { sourceTree } from "../migration/reading/source-tree.js";
import type { Repository } from "../migration/repository.js";
import type { FileChange } from "../model/file-change.js";

/** Each file that a change reaches, with the number of imports in between. The changed file itself has 0. */
export type Importers = ReadonlyMap<string, number>;

interface Import {
  importer: string;
  source: string;
  /** Undefined if it takes the whole module. */
  names: [imported: string, local: string][] | undefined;
  /** True if it only re-exports the names, as an index file does. */
  isReexport: boolean;
}

const IMPORT =
  /\b(import|export)\s+(?!type\b)([\w$*\s,{}]*?)\s*from\s*["']([^"'\n]+)["']|(?:\bimport|@use|\brequire|\burl|\bsrc=)\s*\(?\s*["']([^"'\n]+)["']/g;
const NOT_SHOWN = /\.(spec|test|cy|d)\.\w+$|(^|\/)(__tests__|__mocks__|__support__|node_modules|e2e)\//;
const FARTHEST = 10;
const MOST_FILES = 50_000;

/** The last name in a path, as an import of that file or of its folder would end. */
const endOf = (path: string) => posix.basename(path.replace(/\?.*|(\/index)?(\.[cm]?[jt]sx?)?$/, ""));

export async function readImportGraph(repository: Repository, changes: readonly FileChange[]) {
  const changed = new Map(changes.map((change) => [change.path, change]));
  const files = new Set([...(await repository.list()), ...changed.keys()]);
  // Use the text of both sides, so that deleted code is found through its old importers.
  const textOf = (path: string) =>
    changed.has(path) ? `${changed.get(path)!.before}\n${changed.get(path)!.after}` : (repository.read(path) ?? "");
  const sources = [...files].filter(
    (path) => [SCRIPT, MARKUP, STYLESHEET].some((kind) => kind.test(path)) && !NOT_SHOWN.test(path),
  );
  const imports: Import[] = [];
  for (const [at, path] of sources.slice(0, MOST_FILES).entries()) {
    imports.push(...importsIn(path, textOf(path)));
    // The dev server drops a client whose event loop stalls for a second.
    if (at % 200 === 0) await new Promise(setImmediate);
  }
  const byEnd = groupBy(imports, ({ importer, source }) =>
    endOf(source.startsWith(".") ? posix.join(posix.dirname(importer), source) : source),
  );
  const { resolve } = sourceTree({ ...repository, read: (path) => (files.has(path) ? "" : undefined) }, [], "after");

  /** @param name The name that was edited. If the file exports it, only files that import that name count. */
  return function importersOf(file: string, name: string): Importers {
    const isExport =
      /^[\w$]+$/.test(name) &&
      new RegExp(`export (const|function|class) ${name.replaceAll("$", "\\$")}\\b`).test(textOf(file));
    const isUsedAtHome = textOf(file).split(name).length > (changed.get(file)?.status === "modified" ? 3 : 2);
    const distances = new Map([[file, 0]]);
    const queue = [{ path: file, names: isExport && !isUsedAtHome ? [name] : undefined, distance: 0 }];
    const passed = new Set<string>();
    for (let next; (next = queue.shift());) {
      const { path, names, distance } = next;
      for (const one of distance < FARTHEST ? (byEnd.get(endOf(path)) ?? []) : []) {
        const taken = one.names?.filter(([imported]) => names?.includes(imported) ?? true);
        // An image may be referred to by an alias or a URL, so match its file name only.
        const isMeant = ASSET.test(path) || resolve(one.importer, one.source.replace(/\?.*/, "")) === path;
        if (taken?.length === 0 || !isMeant) continue;
        if (one.isReexport && !passed.has(`${one.importer} ${path} ${names}`)) {
          passed.add(`${one.importer} ${path} ${names}`);
          queue.unshift({
            path: one.importer,
            names: taken?.map(([, local]) => local) ?? names ?? exportsIn(textOf(path)),
            distance,
          });
        } else if (!one.isReexport && !distances.has(one.importer)) {
          distances.set(one.importer, distance + 1);
          queue.push({ path: one.importer, names: undefined, distance: distance + 1 });
        }
      }
    }
    return distances;
  };
}

function importsIn(importer: string, text: string): Import[] {
  return Array.from(text.matchAll(IMPORT), ([, keyword, clause, named, bare]): Import => {
    const [, outside = "", inside = ""] = /^([^{]*)(?:\{([^}]*))?/.exec(clause ?? "*")!;
    const listed = inside.split(",").flatMap((item): [string, string][] => {
      const [imported, , local] = item.trim().split(/\s+/);
      return imported && imported !== "type" ? [[imported, local ?? imported]] : [];
    });
    const names = outside.includes("*")
      ? undefined
      : [...(outside.trim() ? [["default", "default"] as [string, string]] : []), ...listed];
    return { importer, source: named ?? bare!, names, isReexport: keyword === "export" };
  });
}

function exportsIn(text: string): string[] {
  const declared = Array.from(text.matchAll(/\bexport (?:const|function|class) ([\w$]+)/g), ([, name]) => name!);
  return [
    ...declared,
    ...Array.from(text.matchAll(/\bexport \{([^}]*)\}/g), ([, names]) => names!.match(/[\w$]+/g) ?? []).flat(),
  ];
}
