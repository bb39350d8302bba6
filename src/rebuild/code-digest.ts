import { createHash } from "node:crypto";
import { posix } from "node:path";
import { groupBy } from "../common/grouping.js";
import { decodedPath, readCode, STYLESHEET_MAP, withoutViteTimestamps } from "./served-code.js";

export interface CodeDigest {
  /** Normalised URL → hash. */
  files: Map<string, string>;
}

/**
 * Patterns for what can differ between two builds of the same source. Matching too much is safe: it can only make
 * different code look the same, which ends in "could not tell".
 */
const VOLATILE = [
  // An inline source map holds everything else in this list, encoded.
  /sourceMappingURL=data:[^\s\\"'`]*/g,
  // The build hash of rspack and webpack.
  /"[0-9a-f]{16,32}"/g,
  // The version of Vite's pre-bundled dependencies.
  /\?v=[0-9a-f]{8}/g,
  // Times of building, such as the one that CSS extraction leaves in each module.
  /\b1\d{12}\b/g,
  /-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?/g,
];

/** How many bytes are compared in one call. */
const STRIDE = 4096;

/** Where a development build names a module, relative to the bundler's context. */
const MODULE_NAMES = [
  // In a script: after any loaders, before any query.
  /["!](\.\.?\/[^"!?\\\n]{1,500})(?=["?\\])/g,
  // In the banner that webpack gives each part of a stylesheet.
  /!\*\*\* css (\.\.?\/[^!?\n]{1,500}) \*\*\*!/g,
  // In a source map.
  /"(?:webpack|rspack):\/\/[^"|.]*\/(?:css\|)?(\.\.?\/[^"?|]{1,500})/g,
];

/** Fetches the scripts and styles that a page loaded once more, and hashes them. */
export async function digestCode(urls: string[], signal: AbortSignal): Promise<CodeDigest> {
  const entries = codeUrls(urls).map(async (url) => {
    const hash = createHash("sha256");
    const status = await readCode(url, signal, (bytes) =>
      hash.update(steadyPartOf(bytes.toString("latin1")), "latin1"),
    );
    // A file that cannot be read is no evidence either way.
    return status === 200 ? [[url.href, hash.digest("hex")] as const] : [];
  });
  return { files: new Map((await Promise.all(entries)).flat()) };
}

/**
 * Removes from code what differs between two builds of the same source. The patterns are ASCII, so the caller may
 * decode as Latin-1, which is many times faster than UTF-8.
 */
export function steadyPartOf(code: string): string {
  return VOLATILE.reduce((rest, pattern) => rest.replace(pattern, ""), withoutViteTimestamps(code));
}

/**
 * Whether two texts are equal apart from their volatile parts. A bundle can be 30 MB, so only the lines that differ are
 * searched.
 */
export function isSameCode(one: Buffer, other: Buffer): boolean {
  for (let [a, b] = [one, other]; a.length > 0 || b.length > 0;) {
    let equal = 0;
    while (equal + STRIDE <= a.length && a.subarray(equal, equal + STRIDE).equals(b.subarray(equal, equal + STRIDE))) {
      equal += STRIDE;
    }
    while (equal < a.length && a[equal] === b[equal]) equal++;
    const start = a.subarray(0, equal).lastIndexOf("\n") + 1;
    const [endA, endB] = [a, b].map((text) => text.indexOf("\n", equal) + 1 || text.length);
    if (steadyPartOf(a.toString("latin1", start, endA)) !== steadyPartOf(b.toString("latin1", start, endB)))
      return false;
    [a, b] = [a.subarray(endA), b.subarray(endB)];
  }
  return true;
}

/**
 * Returns false only when each side has code that the other lacks. A renamed file is no proof of a swap, and neither is
 * a lazy chunk that only one side happened to load.
 */
export function sameCode(a: CodeDigest, b: CodeDigest): boolean {
  const holdsAll = (whole: CodeDigest, part: CodeDigest) => {
    const hashes = new Set(whole.files.values());
    return [...part.files.values()].every((hash) => hashes.has(hash));
  };
  return holdsAll(a, b) || holdsAll(b, a);
}

/**
 * Returns those of `paths` (relative to the repository) that are modules of the served code. A minified build names
 * none.
 */
export async function bundleMentions(urls: string[], paths: string[], signal?: AbortSignal): Promise<string[]> {
  const modules = new Set<string>();
  const collect = (text: string) => {
    for (const [, name = ""] of MODULE_NAMES.flatMap((pattern) => [...text.matchAll(pattern)])) {
      modules.add(name);
    }
  };
  const reads = codeUrls(urls).map(async (url) => {
    // Vite serves each module under its own path.
    modules.add(decodedPath(url));
    let mapName: string | undefined;
    await readCode(url, signal, (bytes) => {
      const text = bytes.toString();
      collect(text);
      if (url.pathname.endsWith(".css")) mapName ??= STYLESHEET_MAP.exec(text)?.[1];
    });
    // With the bundler's built-in CSS support, only a stylesheet's map may name its files.
    const map = mapName && URL.parse(mapName, url.href);
    if (map && map.origin === url.origin) await readCode(map, signal, (bytes) => collect(bytes.toString()));
  });
  await Promise.all(reads);

  const mentioned = new Set([...modules].flatMap(moduleFinder(paths)));
  return paths.filter((path) => mentioned.has(path));
}

/**
 * Gives, for a module's name, those of `paths` that it can stand for. The bundler's context may lie below the
 * repository's root, or above it.
 */
export function moduleFinder(paths: string[]): (name: string) => string[] {
  const byFileName = groupBy(paths, (path) => posix.basename(path));
  return (name) =>
    (byFileName.get(posix.basename(name)) ?? []).filter((path) => {
      const ending = name.replace(/^(\.{0,2}\/)*/, "/");
      return `/${path}`.endsWith(ending) || (ending.endsWith(`/${path}`) && !ending.includes("/node_modules/"));
    });
}

function codeUrls(urls: string[]): URL[] {
  return [...new Set(urls.map(withoutViteTimestamps))]
    .map((url) => new URL(url))
    .filter(({ protocol, pathname }) => /^https?:$/.test(protocol) && !pathname.includes(".hot-update."));
}
