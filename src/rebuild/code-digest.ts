import { createHash } from "node:crypto";
import { decodedPath, readCode, withoutViteTimestamps } from "./served-code.js";

export interface CodeDigest {
  /** Normalised URL → hash. */
  files: Map<string, string>;
}

/**
 * What can differ between two builds of the same source. Leaving out too much is the safe error: it can only make
 * different code look the same, which ends in "could not tell".
 */
const VOLATILE = [
  // An inline source map repeats the rest of this list, encoded.
  /sourceMappingURL=data:[^\s\\"'`]*/g,
  // The build hash of rspack and webpack.
  /"[0-9a-f]{16,32}"/g,
  // The version of Vite's pre-bundled dependencies.
  /\?v=[0-9a-f]{8}/g,
  // Times of building, such as the one that CSS extraction leaves in each module.
  /\b1\d{12}\b/g,
  /-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?/g,
];

/** Where a development build names a module, relative to the bundler's context. */
const MODULE_NAMES = [
  // In a script: after any loaders, before any query.
  /["!](\.\.?\/[^"!?\\\n]{1,500})(?=["?\\])/g,
  // In the banner that webpack gives each part of a stylesheet.
  /!\*\*\* css (\.\.?\/[^!?\n]{1,500}) \*\*\*!/g,
  // In a source map.
  /"(?:webpack|rspack):\/\/[^"|.]*\/(?:css\|)?(\.\.?\/[^"?|]{1,500})/g,
];

const STYLESHEET_MAP = /\/\*# sourceMappingURL=(?!data:)([^\s*]+)/;

/** Fetches the scripts and styles that a page loaded once more, and hashes them. */
export async function digestCode(urls: string[], signal: AbortSignal): Promise<CodeDigest> {
  const entries = codeUrls(urls).map(async (url) => {
    const hash = createHash("sha256");
    const status = await readCode(url, signal, (bytes) => {
      // The patterns are ASCII, and decoding UTF-8 would take most of the time.
      const text = withoutViteTimestamps(bytes.toString("latin1"));
      hash.update(
        VOLATILE.reduce((rest, pattern) => rest.replace(pattern, ""), text),
        "latin1",
      );
    });
    // A file that cannot be read is no evidence either way.
    return status === 200 ? [[url.href, hash.digest("hex")] as const] : [];
  });
  return { files: new Map((await Promise.all(entries)).flat()) };
}

/**
 * False only when each side has code that the other lacks. A renamed file is no proof of a swap, and neither is a lazy
 * chunk that only one side happened to load.
 */
export function sameCode(a: CodeDigest, b: CodeDigest): boolean {
  const holdsAll = (whole: CodeDigest, part: CodeDigest) => {
    const hashes = new Set(whole.files.values());
    return [...part.files.values()].every((hash) => hashes.has(hash));
  };
  return holdsAll(a, b) || holdsAll(b, a);
}

/** Those of `paths` (relative to the repository) that are modules of the served code. A minified build names none. */
export async function bundleMentions(urls: string[], paths: string[], signal?: AbortSignal): Promise<string[]> {
  const modules = new Set<string>();
  const collect = (text: string) => {
    for (const [, name = ""] of MODULE_NAMES.flatMap((pattern) => [...text.matchAll(pattern)])) {
      modules.add(name.replace(/^(\.\.?\/)*/, "/"));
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

  // The bundler's context may lie below the repository's root, or above it.
  const ownModuleEndings = new Set([...modules].filter((name) => !name.includes("/node_modules/")).flatMap(endingsOf));
  return paths.filter(
    (path) => ownModuleEndings.has(`/${path}`) || endingsOf(`/${path}`).some((ending) => modules.has(ending)),
  );
}

/** "/a/b" has the endings "/a/b" and "/b". */
function endingsOf(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(index));
}

function codeUrls(urls: string[]): URL[] {
  return [...new Set(urls.map(withoutViteTimestamps))]
    .map((url) => new URL(url))
    .filter(({ protocol, pathname }) => /^https?:$/.test(protocol) && !pathname.includes(".hot-update."));
}
