// Converts exactly, checks, and makes each component that changed a pixel safer, until none does.
import { seenIn, suspectsIn, unseenRulesIn } from "../codemod/blame.js";
import type { Component } from "../codemod/inventory.js";
import type { Choices, Codemod, Plan } from "../codemod/plan.js";
import type { Form } from "../codemod/recipe.js";
import { distinct } from "../common/grouping.js";
import type { Progress } from "../common/host.js";
import { counted, listed } from "../common/text.js";
import { UserError } from "../common/user-error.js";
import type { RunResult } from "../run/publish.js";

export interface Proving {
  codemod: Codemod;
  progress: Progress;
  /** Writes a plan, and gives it back with its texts as they were written. */
  write(plan: Plan): Promise<Plan>;
  check(): Promise<RunResult>;
}

/** From this check on, a suspect is put back with no more tries. */
const MOST_CHECKS_WITH_RETRIES = 5;

/** What the last check showed of the converted components. */
export interface Proof {
  seen: Set<Component>;
  /** The declarations that no shot showed. A component that has some is not proved, even if it was seen. */
  unseenRules: Map<Component, string[]>;
}

export const NO_PROOF: Proof = { seen: new Set(), unseenRules: new Map() };

export async function prove({ codemod, progress, write, check }: Proving) {
  const [forms, putBack] = [new Map<string, Form>(), new Map<string, string>()];
  const choices: Choices = { snaps: false, forms, putBack };
  let lastRun: RunResult | undefined;
  for (let checks = 1; ; checks++) {
    const plan = await write(codemod.plan(choices));
    if (plan.converted.size === 0) return { choices, plan, proof: NO_PROOF, lastRun };
    progress.notice(`Checking ${counted(plan.converted.size, "converted component")}${checks > 1 ? " again" : ""}.`);
    lastRun = await check();
    const { report } = lastRun;
    const failures = report.comparisons.flatMap(({ status, page, message }) =>
      status === "error" ? `${page}: ${message}` : [],
    );
    const [failure] = distinct([...report.errors, ...failures]);
    if (failure)
      throw new UserError(`The conversion could not be checked. ${failure}`, `The report is in ${lastRun.dir}.`);

    const suspects = suspectsIn(report, plan, codemod.tree);
    if (suspects.size === 0) {
      const proof = {
        seen: seenIn(report, plan, codemod.tree),
        unseenRules: unseenRulesIn(report, plan, codemod.tree),
      };
      return { choices, plan, proof, lastRun };
    }
    for (const [component, what] of suspects) {
      const safer = checks < MOST_CHECKS_WITH_RETRIES ? saferForm(component, plan, forms.get(component.id)) : undefined;
      if (safer) forms.set(component.id, safer);
      else putBack.set(component.id, `was put back: it ${what}`);
    }
    progress.notice(
      `Pixels changed. Trying a safer form of ${listed([...suspects.keys()].map(({ name }) => name))}, or putting back what has none.`,
    );
  }
}

function saferForm(component: Component, { converted }: Plan, form: Form = "props"): Form | undefined {
  const { host, props, isDoubled } = converted.get(component)!.recipe;
  if (form === "props" && (host === "Flex" || props.length > 0)) return "module";
  return isDoubled ? undefined : "doubled class";
}
