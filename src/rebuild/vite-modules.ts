import { createHash } from "node:crypto";
import type { CompileProblem } from "./build.js";
import { ask } from "./connection.js";
import { viteProblem, withoutViteTimestamps } from "./served-code.js";

/** Vite rewrites every import to an absolute path. */
const IMPORT = /\b(?:from|import)\s*\(?\s*["'](\/[^/"'\n][^"'\n]*)["']/g;
const NOT_SOURCE = /\/node_modules\/|\/@vite\//;

export interface ServedModule {
  /** Changes with the module's own source, and not when only something that it imports has changed. */
  version: string;
  imports: string[];
  problem: CompileProblem | undefined;
}

export function fetchModule(url: string, signal: AbortSignal): Promise<ServedModule> {
  return ask(new URL(url), { headers: { accept: "text/javascript" }, signal }, async ({ statusCode, body }) => {
    const text = await body.text();
    const [code = "", map = ""] = withoutViteTimestamps(text).split(/^\/\/# sourceMappingURL=data:.*base64,/m);
    return {
      version: createHash("sha256").update(code).update(sourceIn(map)).digest("hex"),
      imports: [...(statusCode === 200 ? code : "").matchAll(IMPORT)]
        .flatMap(([, path = ""]) => (NOT_SOURCE.test(path) ? [] : [new URL(path, url)]))
        .flatMap(({ origin, href }) => (origin === new URL(url).origin ? [href] : [])),
      problem: statusCode === 500 ? (viteProblem(text) ?? { file: url, message: text }) : undefined,
    };
  });
}

/** A change to types or comments shows only in the source that the map carries. */
function sourceIn(encodedMap: string): string {
  const map = Buffer.from(encodedMap, "base64").toString();
  return withoutViteTimestamps(/"sourcesContent":\[.*?[^\\]"\]/.exec(map)?.[0] ?? "");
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
