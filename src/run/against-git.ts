import { inBackground } from "../common/abort.js";
import { counted } from "../common/text.js";
import { UserError } from "../common/user-error.js";
import { chooseBase } from "../git/base.js";
import { readChanges } from "../git/changes.js";
import type { Checkout } from "../git/checkout.js";
import { planSwap, type SwapPlan } from "../git/plan.js";
import { sameCode } from "../rebuild/code-digest.js";
import { openDevServer } from "../rebuild/dev-server.js";
import { touchesBackend, unwatchedWarnings } from "../rebuild/unwatched.js";
import { checklistBesideShots } from "./checklist.js";
import { awaitOwnCode, refuseDeafWatcher } from "./code-proof.js";
import { LoadedCode } from "./loaded-code.js";
import { takeOverCheckout } from "./recover.js";
import { requireCheckout } from "./require-checkout.js";
import { ServedBuild } from "./served-build.js";
import type { Session } from "./session.js";
import { Swap } from "./swap.js";

/** "Before" is a commit: the changes are set aside once, and the same server shows both sides. */
export async function compareWithGit(session: Session, source: { base?: string; since?: string }): Promise<void> {
  const { host, settings, facts } = session;
  const { signal } = host;
  session.phase("prepare", "Finding your changes and signing in");
  const checkout = await requireCheckout(settings.cwd);
  session.beginTabs();
  const plan = await planRun(session, checkout, source);
  const paths = plan.changes.map(({ path }) => path);
  if (paths.length === 0) return nothingToCompare(session, plan);

  const app = await session.connect("after", { replay: !touchesBackend(paths) && "all" });
  const preparing = inBackground(session.prepare(app, checkout.root));
  session.undo.defer(() => preparing.catch(() => {}));
  const devServer = await openDevServer({
    appUrl: settings.url,
    html: app.html,
    command: settings.rebuild,
    cwd: settings.rebuildCwd,
    timeoutMs: settings.timeoutMs,
    signal,
    onWait: (text) => host.progress.detail(text),
  });
  session.undo.defer(() => devServer.close());
  const firstBuild = await devServer.current();
  await preparing;

  session.phase("after", 'Shooting "after"');
  const code = { after: new LoadedCode(), before: new LoadedCode() };
  const after = new ServedBuild(devServer, firstBuild, signal);
  const checklist = checklistBesideShots(checkout, session.changes);
  for (const trial of session.trials) {
    await after.during((limit) =>
      session.shoot(trial, "after", { ...checklist.hooks, app, signal: limit, code: code.after }),
    );
  }
  const afterCode = await after.during((limit) => code.after.digest(limit));
  // It reads the working tree, so it has to end before the stash.
  session.findings.push(...(await checklist.finish()));
  const trials = session.trials.filter(({ needsBefore }) => needsBefore);
  if (trials.length === 0) return;

  await session.leavePage();
  session.phase("stash", `Setting aside ${counted(paths.length, "changed file")}`);
  const swap = new Swap(session, checkout, plan, devServer);
  const stashed = await swap.stash();
  if (!stashed.reacted) await refuseDeafWatcher(code.after.urls, paths, session);

  session.phase("before", 'Shooting "before"');
  const before = new ServedBuild(devServer, stashed, signal);
  for (const trial of trials) {
    await before.during(async (limit) => {
      const shooting = { app, signal: limit, code: code.before };
      await session.shoot(trial, "before", shooting);
      await trial.judge();
      await session.repeatIfDoubtful(trial, "before", shooting);
    });
  }
  const beforeCode = await before.during((limit) => code.before.digest(limit));
  if (before.rebuiltUnasked) {
    session.warn('The dev server rebuilt while "before" was being shot. Any file edited meanwhile shows on that side.');
  }

  await session.leavePage();
  session.phase("pop", "Putting your changes back");
  const popped = await swap.pop(signal);
  if (session.errors.length > 0) return;
  const served =
    popped && (await awaitOwnCode(devServer, popped, { urls: code.after.urls, afterCode, beforeCode }, signal));
  const isStale = served !== undefined && !sameCode(afterCode, served.code);
  facts.codeDiffers = !sameCode(beforeCode, isStale ? served.code : afterCode);

  const open = trials.filter((trial) => isStale || trial.isBeforeTaller || trial.isDoubtful);
  if (open.length > 0) session.phase("again", 'Shooting "after" again');
  const again = new ServedBuild(devServer, served?.build ?? stashed, signal);
  for (const trial of open) await again.during((limit) => session.conclude(trial, { app, signal: limit }, isStale));
}

async function planRun(session: Session, checkout: Checkout, source: { base?: string; since?: string }) {
  const { settings, facts, host } = session;
  const disturbances = await takeOverCheckout(checkout, session.undo, host.progress);
  if (disturbances.length > 0) {
    throw new UserError(disturbances.join("\n"), "That was left by an earlier run. Look it over, then run again.");
  }
  session.work = "untouched";
  const { commit, label } = await chooseBase(checkout, source);
  facts.before = { kind: "git", label, commit };
  const leave = [settings.out, session.scratch, ...settings.ownFiles];
  const plan = await planSwap(checkout, commit, leave);
  facts.after = { ...plan.head, uncommitted: plan.uncommitted };
  session.changes = await readChanges(checkout, plan);
  [...plan.warnings, ...unwatchedWarnings(plan.changes.map(({ path }) => path))].forEach(session.warn);
  return plan;
}

function nothingToCompare(session: Session, { warnings }: SwapPlan): void {
  const problem = `Nothing differs from ${session.facts.before.label}, so there is nothing to compare.`;
  if (!session.settings.allowEmpty) {
    throw new UserError(
      [...warnings, problem].join("\n"),
      "To check committed work, name the branch that it started from, as in --base master.",
    );
  }
  session.facts.codeDiffers = false;
}
