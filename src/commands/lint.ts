import { chooseBase } from "../git/base.js";
import { listChanges } from "../git/changes.js";
import { refuseIfSetAside } from "../git/pop.js";
import { requireCheckout } from "../git/require-checkout.js";
import { checkChanges } from "../migration/check-changes.js";
import { surveyRepository } from "../migration/survey.js";
import type { Finding } from "../model/report.js";
import { repositoryOf } from "../run/repository.js";

export interface LintResult {
  findings: Finding[];
  changedFiles: number;
  base: string;
  /** False for an app that is neither Metabase nor uses Mantine. */
  applies: boolean;
}

/** The migration checklist alone, with no server or browser. */
export async function lint(
  cwd: string,
  base: string | undefined,
  disabledRules: readonly string[],
): Promise<LintResult> {
  const checkout = await requireCheckout(cwd);
  await refuseIfSetAside(checkout);
  const { commit, label } = await chooseBase(checkout, { base });
  const changes = await listChanges(checkout, commit);
  const survey = await surveyRepository(changes, repositoryOf(checkout));
  const findings = (await checkChanges(changes, survey)).findings.filter(({ rule }) => !disabledRules.includes(rule));
  return { findings, changedFiles: changes.length, base: label, applies: survey.premises.hasMantine };
}
