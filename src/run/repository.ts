import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { searchFiles } from "../git/changes.js";
import type { Checkout } from "../git/checkout.js";
import type { Repository } from "../migration/rules/emotion-left.js";

/** The working tree, as the migration checklist searches and reads it. */
export function repositoryOf(checkout: Checkout): Repository {
  return {
    search: (texts) => searchFiles(checkout, texts),
    read: (path) => readFile(join(checkout.root, path), "utf8").catch(() => undefined),
  };
}
