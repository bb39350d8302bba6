import { readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { createPathsMatcher, getTsconfig } from "get-tsconfig";
import { searchFiles } from "../git/changes.js";
import type { Checkout } from "../git/checkout.js";
import type { Repository } from "../migration/repository.js";

/** The working tree, as the migration checklist searches and reads it. */
export function repositoryOf(checkout: Checkout): Repository {
  const { root } = checkout;
  const configs = new Map<string, unknown>();
  return {
    search: (texts, within) => searchFiles(checkout, texts, within),
    read: (path) => (path.startsWith("../") ? undefined : unlessItFails(() => readFileSync(join(root, path), "utf8"))),
    aliasesOf: (importer, source) =>
      unlessItFails(() => {
        const config = getTsconfig(join(root, dirname(importer)), "tsconfig.json", configs);
        return config ? createPathsMatcher(config)?.(source).map((path) => relative(root, path)) : [];
      }) ?? [],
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
