import { createHash } from "node:crypto";
import { z } from "zod";
import { ASSET } from "../common/file-kinds.js";
import { viteErrorIn } from "../common/vite-error.js";
import type { CompileProblem, ListedFile } from "./build.js";
import { parseJson } from "../common/json.js";
import { ask } from "./connection.js";
import { ownScripts, ownStylesheets } from "./page-scripts.js";
import { withoutViteTimestamps } from "./served-code.js";

/** Vite rewrites every import to an absolute path. */
const IMPORT = /\b(?:from|import)\s*\(?\s*["'](\/[^/"'\n][^"'\n]*)["']/g;
const NOT_SOURCE = /\/node_modules\/|\/@vite\//;

const SourceMap = z.object({ sourcesContent: z.array(z.string().nullable()) });

export interface ServedModule {
  /**
   * Changes with the module's own source, but not when only its imports have changed. Null if the reply is not a
   * module, such as an error or an app's fallback page.
   */
  version: string | null;
  imports: string[];
  /** The module only exports the address of a file, such as an image, so it stays the same when that file changes. */
  isAddress?: boolean;
  problem: CompileProblem | undefined;
}

export function fetchModule(url: string, signal: AbortSignal): Promise<ServedModule> {
  const request = { headers: { accept: "text/javascript" }, signal };
  return ask(new URL(url), request, async ({ statusCode, headers, body }) => {
    const text = await body.text();
    if (statusCode !== 200 || !String(headers["content-type"]).includes("javascript")) {
      return { version: null, imports: [], problem: viteErrorIn(text) };
    }
    const [code = "", map = ""] = withoutViteTimestamps(text).split(/^\/\/# sourceMappingURL=data:.*?base64,/m);
    return {
      version: createHash("sha256").update(code).update(sourceIn(map)).digest("hex"),
      imports: importsIn(code, url).filter((imported) => !NOT_SOURCE.test(imported)),
      isAddress: /^export default ["']\/[^"'\n]*["'];?\s*$/.test(code),
      problem: undefined,
    };
  });
}

/** The addresses of the modules that a script imports from its own server, libraries included. */
export function importsIn(code: string, url: string): string[] {
  return [...code.matchAll(IMPORT)]
    .flatMap(([, path = ""]) => URL.parse(path, url) ?? [])
    .flatMap(({ origin, href }) => (origin === new URL(url).origin ? [href] : []));
}

/** What a page asks Vite for: by its script and link tags, and by the imports of its inline scripts. */
export function filesOfPage(html: string, appUrl: string, client: URL): ListedFile[] {
  const fromVite = (urls: URL[]) => urls.filter(({ origin }) => origin === client.origin).map(({ href }) => href);
  return [
    ...[...fromVite(ownScripts(html, appUrl)), ...importsIn(html, client.href)].map((url) => ({ url })),
    ...fromVite(ownStylesheets(html, appUrl)).map((url) => ({ url, isStylesheet: true })),
  ];
}

/** A change to types or comments shows only in the source that the map carries. */
function sourceIn(encodedMap: string): string {
  const map = SourceMap.safeParse(parseJson(Buffer.from(encodedMap, "base64").toString())).data;
  return withoutViteTimestamps(map?.sourcesContent.join() ?? "");
}

/** Requests all of the app's own modules, lazy ones too, which is the only way to make Vite compile them. */
export async function fetchModuleGraph(entries: string[], signal: AbortSignal): Promise<Map<string, ServedModule>> {
  const modules = new Map<string, ServedModule>();
  const seen = new Set<string>();
  async function visit(url: string): Promise<void> {
    if (seen.has(url)) return;
    seen.add(url);
    const module = await fetchModule(url, signal);
    modules.set(url, module);
    await Promise.all(module.imports.map(visit));
  }
  await Promise.all(entries.filter((url) => !NOT_SOURCE.test(url)).map(visit));
  return modules;
}

/** Vite reads images, fonts and the files of `public/` from disk on every request, so they need no watcher. */
export const viteServesAsItIs = (path: string) => ASSET.test(path) || /(^|\/)public\//.test(path);
