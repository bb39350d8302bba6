// Compares two frozen builds.
import { readFile } from "node:fs/promises";
import { z } from "zod";
import { digestOf } from "../common/digest.js";
import { distinct, groupBy } from "../common/grouping.js";
import { onSides, otherSide, type Side, type Sides } from "../model/sides.js";
import { isSameCode, moduleFinder, steadyPartOf } from "../rebuild/code-digest.js";
import { parseJson } from "../common/json.js";
import { decodedPath } from "../rebuild/served-code.js";
import { type FrozenBuild, type FrozenFile, isCss, isScript } from "./frozen-build.js";

/** Where a module begins in a development bundle: as a key in a script, or as a banner in a stylesheet. */
const MODULE_START = /^(?:\/\*\*\*\/ )?"(\.\.?\/[^"\n]{1,2000})"[(:\n]|!\*\*\* css (\.\.?\/[^\n]{1,2000}) \*\*\*!/gm;
const sourceMapSchema = z.object({ sources: z.array(z.string()), sourcesContent: z.array(z.string().nullable()) });

/** The files of one build that the other lacks, or has with other bytes. */
export function filesOnlyIn(build: FrozenBuild, other: FrozenBuild): FrozenFile[] {
  return [...build.files].flatMap(([key, frozen]) => (other.files.get(key)?.file === frozen.file ? [] : frozen));
}

/** For each of `paths` that these files hold, a fingerprint of the code that it became. */
export async function findModules(files: Iterable<FrozenFile>, paths: string[]): Promise<Map<string, string>> {
  const pathsOf = moduleFinder(paths);
  const found: { path: string; digest: string }[] = [];
  for (const frozen of files) {
    if (frozen.source) found.push({ path: frozen.source, digest: frozen.file });
    for (const { name, code } of await modulesIn(frozen)) {
      for (const path of pathsOf(name)) found.push({ path, digest: digestOf(steadyPartOf(code)) });
    }
  }
  const byPath = groupBy(found, ({ path }) => path);
  return new Map([...byPath].map(([path, all]) => [path, String(all.map(({ digest }) => digest).sort())]));
}

/** Lists a build's modules as the bundler names them: relative to its context, or by address for Vite. */
export async function moduleNamesIn({ files }: FrozenBuild): Promise<Set<string>> {
  const names = new Set<string>();
  for (const frozen of files.values()) for (const { name } of await modulesIn(frozen)) names.add(name);
  return names;
}

async function modulesIn(frozen: FrozenFile): Promise<{ name: string; code: string }[]> {
  const url = new URL(frozen.url);
  const isMap = url.pathname.endsWith(".css.map");
  if (!isMap && !isScript(frozen) && !isCss(frozen)) return [];
  const text = await readFile(frozen.file, "latin1");
  if (isMap) {
    const { sources = [], sourcesContent = [] } = sourceMapSchema.safeParse(parseJson(text)).data ?? {};
    return sources.map((source, at) => ({ name: bareName(source), code: sourcesContent[at] ?? "" }));
  }
  const starts = [...text.matchAll(MODULE_START)];
  // Vite serves each module under its own path.
  if (starts.length === 0) return [{ name: decodedPath(url), code: text }];
  return starts.map((start, at) => ({
    name: bareName(start[1] ?? start[2] ?? ""),
    code: text.slice(start.index, starts[at + 1]?.index),
  }));
}

/** Without loaders, query or scheme, and decoded as the UTF-8 that it is. */
function bareName(name: string): string {
  const path = name.replace(/^.*[!|]|^\w+:\/\/[^/]*\//, "").replace(/\?.*/, "");
  return Buffer.from(path, "latin1").toString();
}

/** Returns those of `paths` that became different code in the two builds. */
export async function differingModules(builds: Sides<FrozenBuild>, paths: string[]): Promise<string[]> {
  const modulesOf = (side: Side) => findModules(filesOnlyIn(builds[side], builds[otherSide(side)]), paths);
  const [before, after] = [await modulesOf("before"), await modulesOf("after")];
  return paths.filter((path) => before.get(path) !== after.get(path));
}

/** Whether two files are equal, apart from what varies between any two builds, such as a time. */
export async function haveSameCode(one: FrozenFile | undefined, other: FrozenFile | undefined): Promise<boolean> {
  if (!one || !other || one.file === other.file) return one?.file === other?.file;
  return isSameCode(await readFile(one.file), await readFile(other.file));
}

/**
 * Whether the pages received different code, given the addresses that each side loaded. Each side must have code that
 * the other lacks: a renamed file is no proof of a swap, and neither is a lazy chunk that only one side happened to load.
 */
export async function loadedDifferentCode(builds: Sides<FrozenBuild>, loaded: Sides<string[]>): Promise<boolean> {
  const own = onSides((side) => {
    const { files, listing } = builds[side];
    const keys = loaded[side].flatMap((url) => [listing.keyOf({ url }), listing.keyOf({ url, isStylesheet: true })]);
    return distinct(keys).flatMap((key) => files.get(key) ?? []);
  });
  const unshared = onSides((side) => {
    const shared = new Set(own[otherSide(side)].map(({ file }) => file));
    return own[side].filter(({ file }) => !shared.has(file));
  });
  const hasOwnCode = async (side: Side) => {
    for (const one of unshared[side]) if (!(await hasTwin(one, unshared[otherSide(side)]))) return true;
    return false;
  };
  return (await hasOwnCode("before")) && hasOwnCode("after");
}

async function hasTwin(one: FrozenFile, others: FrozenFile[]): Promise<boolean> {
  for (const other of others) if (await haveSameCode(one, other)) return true;
  return false;
}
