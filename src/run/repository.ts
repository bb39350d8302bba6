import { readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { createPathsMatcher, getTsconfig } from "get-tsconfig";
import { listFiles, searchFiles } from "../git/changes.js";
import type { Checkout } from "../git/checkout.js";
import type { Repository } from "../migration/repository.js";

/** The working tree, as the checklist and the search for pages read it. */
export function repositoryOf(checkout: Checkout): Repository {
  const { root } = checkout;
  const configs = new Map<string, unknown>();
  const matchers = new Map<string, ((source: string) => string[]) | null>();
  const byFolder = new Map<string, ReturnType<typeof getTsconfig>>();
  const matcherFor = (importer: string) => {
    const folder = dirname(importer);
    if (!byFolder.has(folder)) byFolder.set(folder, getTsconfig(join(root, folder), "tsconfig.json", configs));
    const config = byFolder.get(folder);
    if (config && !matchers.has(config.path)) matchers.set(config.path, createPathsMatcher(config));
    return config && matchers.get(config.path);
  };
  return {
    search: (texts, within) => searchFiles(checkout, texts, within),
    list: () => listFiles(checkout),
    read: (path) => (path.startsWith("../") ? undefined : unlessItFails(() => readFileSync(join(root, path), "utf8"))),
    aliasesOf: (importer, source) =>
      unlessItFails(() => matcherFor(importer)?.(source))?.map((path) => relative(root, path)) ?? [],
  };
}

/** A file that is missing, or a tsconfig that is broken, only leaves an import unread. */
function unlessItFails<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
