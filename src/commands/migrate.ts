import { realpathSync } from "node:fs";
import { join } from "node:path";
import { chooseFiles } from "../codemod/choose-files.js";
import { formatterFor } from "../codemod/format.js";
import type { Component } from "../codemod/inventory.js";
import type { Snap } from "../codemod/lengths.js";
import { type Choices, type Codemod, openCodemod, type Plan } from "../codemod/plan.js";
import { asUserError } from "../common/as-user-error.js";
import type { Host } from "../common/host.js";
import { listed } from "../common/text.js";
import { UserError } from "../common/user-error.js";
import type { Settings } from "../config/settings.js";
import { keyOfTarget } from "../find/targets.js";
import { chooseBase } from "../git/base.js";
import { planSwap } from "../git/plan.js";
import { refuseIfSetAside } from "../git/pop.js";
import { requireCheckout } from "../git/require-checkout.js";
import type { Rewrite } from "../git/rewrite.js";
import { snapshotOf } from "../git/snapshot.js";
import { NO_PROOF, type Proof, prove } from "../migrate/prove.js";
import { formatted, WorkingCopy } from "../migrate/working-copy.js";
import { checkOutFolder } from "../report/run-folder.js";
import type { RunResult } from "../run/publish.js";
import { repositoryOf } from "../run/repository.js";
import { runOnce } from "../run/run.js";
import { withCheckoutLocked } from "../sides/take-over-checkout.js";
import { Session } from "../watch/session.js";
import { refuseBlindSearch } from "./check.js";

export interface MigrateOptions {
  dryRun: boolean;
  check: boolean;
  snap: boolean;
}

export interface ComponentOutcome {
  name: string;
  /** Where it was defined. */
  file: string;
  line: number;
  status: "proved" | "unseen" | "left";
  reason?: string;
  snaps: Snap[];
}

export interface Migration {
  components: ComponentOutcome[];
  /** The edits, relative to the tree as it was found. */
  rewrites: Rewrite[];
  /** The result of the last check. */
  run: RunResult | undefined;
  backup: string | undefined;
}

/** The first check searches in full. Later checks search only this long for what it did not find. */
const LATER_SEARCH_MS = 10_000;

export async function migrate(
  paths: string[],
  options: MigrateOptions,
  given: Settings,
  host: Host,
): Promise<Migration> {
  const { progress, signal } = host;
  const checkout = await requireCheckout(given.cwd);
  if (!options.dryRun) await withCheckoutLocked(checkout, progress, async () => {});
  else await refuseIfSetAside(checkout);

  progress.step("Reading the components");
  const repository = repositoryOf(checkout);
  const found = await planSwap(checkout, (await chooseBase(checkout, {})).commit, [given.out, ...given.ownFiles]);
  const codemod = await openCodemod(
    await chooseFiles(paths, realpathSync(given.cwd), checkout.root, repository),
    repository,
  );
  const format = formatterFor(checkout.root);
  const uncommitted = new Set(found.changes.map(({ path }) => path));
  const newCopy = () => new WorkingCopy(checkout, codemod.tree, uncommitted, progress);
  const copy = newCopy();
  const finish = async (plan: Plan) => ({ ...plan, texts: await formatted(plan.texts, codemod.tree, format, signal) });
  const outcomeOf = (plan: Plan, proof: Proof, run?: RunResult): Migration => ({
    components: outcomesOf(codemod, plan, proof),
    rewrites: newCopy().rewritesTo(plan.texts),
    run,
    backup: copy.backup,
  });

  const unchecked: Choices = { snaps: options.snap, forms: new Map(), putBack: new Map() };
  const first = codemod.plan(unchecked);
  if (options.dryRun || !options.check || first.converted.size === 0) {
    progress.step("Formatting");
    const plan = await finish(first);
    if (!options.dryRun) await copy.write(plan.texts);
    return outcomeOf(plan, NO_PROOF);
  }

  const exact = { shard: undefined, allowEmpty: true, requireSeen: false, acceptSnaps: true };
  const session = await Session.open({ ...given, sharedAccount: true }, host, checkout);
  try {
    const snapshot = await snapshotOf(checkout, found, session.run.scratch);
    let settings: Settings = { ...given, ...exact, before: { kind: "git", snapshot } };
    refuseBlindSearch(settings);
    await checkOutFolder(settings.out);
    await connect(session);

    let notFound = new Set<string>();
    const check = async () => {
      const result = await runOnce(settings, host, { browser: () => session.browser(), notFound }, new Date());
      notFound = new Set([...notFound, ...(result.report.search?.notFound.map(keyOfTarget) ?? [])]);
      settings = { ...settings, findTimeMs: Math.min(settings.findTimeMs, LATER_SEARCH_MS) };
      return result;
    };
    const write = async (planned: Plan) => {
      progress.step("Converting");
      const plan = await finish(planned);
      const files = copy.rewritesTo(plan.texts).map(({ path }) => join(checkout.root, path));
      await session.connectDevServer();
      if (files.length > 0) await session.devServer!.after(() => copy.write(plan.texts), files, signal);
      return plan;
    };

    const { choices, plan, proof, lastRun } = await prove({ codemod, progress, write, check });
    const snapped = options.snap ? codemod.plan({ ...choices, snaps: true }) : plan;
    if (![...snapped.converted.values()].some(({ recipe }) => recipe.snaps.length > 0))
      return outcomeOf(plan, proof, lastRun);
    progress.notice("Snapping lengths to tokens.");
    return outcomeOf(await write(snapped), proof, await check());
  } catch (error) {
    const wasWritten = copy.rewritesTo(new Map()).length > 0;
    const state = await copy.write(new Map()).then(
      () => (wasWritten ? "Your files are as they were." : "No file was changed."),
      (failure: unknown) => `The conversion stays in place. ${asUserError(failure).problem}`,
    );
    if (signal.aborted) progress.notice(state);
    signal.throwIfAborted();
    const { problem, fix } = asUserError(error);
    throw new UserError(
      problem,
      `${fix.replace(/Your (changes are back in place|working tree was not touched)\. /, "")} ${state} To convert without a check, add --no-check.`,
      { cause: error },
    );
  } finally {
    await session.close();
  }
}

/** Runs before anything is written, so that a missing server leaves the files untouched. */
async function connect(session: Session): Promise<void> {
  session.run.progress.step("Signing in");
  await session.connectApp();
  await session.connectDevServer();
  await Promise.all([session.devServer!.current(), session.browser()]);
}

function outcomesOf({ components }: Codemod, { converted, left }: Plan, proof: Proof): ComponentOutcome[] {
  const isProved = (component: Component): boolean =>
    !proof.unseenRules.has(component) &&
    (proof.seen.has(component) || (component.uses.length === 0 && component.extenders.some(isProved)));
  return components.map((component): ComponentOutcome => {
    const { name, file, line } = component;
    const outcome = { name, file, line, snaps: converted.get(component)?.recipe.snaps ?? [] };
    if (left.has(component)) return { ...outcome, status: "left", reason: left.get(component)! };
    if (isProved(component)) return { ...outcome, status: "proved" };
    const missed = proof.seen.has(component) && proof.unseenRules.get(component);
    return {
      ...outcome,
      status: "unseen",
      ...(missed && { reason: `matches where it shows, but no shot had ${listed(missed, 2)}` }),
    };
  });
}
