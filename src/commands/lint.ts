import { UserError } from "../common/user-error.js";
import { chooseBase } from "../git/base.js";
import { listChanges } from "../git/changes.js";
import { hasJournal } from "../git/pop.js";
import { requireCheckout } from "../git/require-checkout.js";
import { checkChangedLines, checkRepository } from "../migration/check-changes.js";
import type { Finding } from "../model/report.js";
import { repositoryOf } from "../run/repository.js";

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
  const findings = await checkChangedLines(changes, undefined, await checkRepository(changes, repositoryOf(checkout)));
  return { findings, changedFiles: changes.length, base: label };
}
