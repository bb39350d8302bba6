import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { checkChanges, type ChecklistContext } from "../migration/check-changes.js";
import { UserError } from "../common/user-error.js";
import { chooseBase } from "../git/base.js";
import { listChanges, searchFiles } from "../git/changes.js";
import type { Checkout } from "../git/checkout.js";
import { hasJournal } from "../git/pop.js";
import type { FileChange } from "../model/file-change.js";
import type { Finding } from "../model/report.js";
import { requireCheckout } from "./require-checkout.js";

export function checkMigration(checkout: Checkout, changes: FileChange[], tokens?: ChecklistContext["tokens"]) {
  return checkChanges(changes, {
    tokens,
    search: (texts) => searchFiles(checkout, texts),
    read: (path) => readFile(join(checkout.root, path), "utf8").catch(() => undefined),
  });
}

export interface LintResult {
  findings: Finding[];
  changedFiles: number;
  base: string;
}

/** The migration checklist alone, with no server or browser. */
export async function lint(cwd: string, base: string | undefined): Promise<LintResult> {
  const checkout = await requireCheckout(cwd);
  if (await hasJournal(checkout)) {
    throw new UserError(
      "A run has set your changes aside, so they cannot be checked.",
      "Wait for it to end. If it was killed, run `mb-visual-check recover`.",
    );
  }
  const { commit, label } = await chooseBase(checkout, { base });
  const changes = await listChanges(checkout, commit);
  return { findings: await checkMigration(checkout, changes), changedFiles: changes.length, base: label };
}
