// Gets both sides ready for one comparison of a watch.
import { UserError } from "../common/user-error.js";
import { chooseBase } from "../git/base.js";
import { readChanges } from "../git/changes.js";
import { planSwap } from "../git/plan.js";
import { refuseIfSetAside } from "../git/pop.js";
import { unwatchedWarnings } from "../rebuild/unwatched.js";
import { freeze, holdsAll, relevantPaths } from "../sides/freeze.js";
import { copiedOriginsOf } from "../sides/from-git.js";
import { shootFromCopies } from "../sides/show-frozen-builds.js";
import type { RunContext, Source } from "../sides/source.js";
import { type After, cannotFreeze, dropOtherCopies, freezeBefore, whyOutdated } from "./held-before.js";
import type { Session } from "./session.js";

export interface Prepared {
  after: After;
  label: string;
  /** Aborts when the dev server begins another build, which makes this comparison stale. */
  superseded: AbortSignal;
}

export async function chooseWatchedBase({ run, checkout }: Session) {
  const { before } = run.settings;
  return chooseBase(checkout, before.kind === "git" ? before : {});
}

/** Returns undefined if a save interrupted it. If it has to freeze "before" again, it tells the user why. */
export async function prepare(session: Session): Promise<Prepared | undefined> {
  const { run, checkout } = session;
  const refreeze = (reason: string) => {
    if (session.before) run.progress.notice(`Freezing "before" again: ${reason}.`);
    session.before = undefined;
  };
  await session.connectApp();
  if (await session.connectDevServer()) refreeze("the dev server has restarted");
  if (session.devServer!.kind === "polled") {
    session.devServer = undefined;
    throw new UserError(
      `--watch needs a dev server that reports its builds, and ${run.settings.url} does not.`,
      "Run without --watch, or serve the app with rspack, webpack-dev-server or Vite.",
    );
  }
  const freezing = { run, checkout, app: session.app, devServer: session.devServer! };
  const { superseded } = await freezing.devServer.current();
  const readPlan = async () => {
    await refuseIfSetAside(checkout);
    const { commit, label } = await chooseWatchedBase(session);
    return { label, plan: await planSwap(checkout, commit, [run.settings.out, run.scratch, ...run.settings.ownFiles]) };
  };

  try {
    const { label, plan } = await readPlan();
    const paths = plan.changes.map(({ path }) => path);
    if (session.before && plan.baseCommit !== session.before.baseCommit) refreeze("the base has moved");
    if (session.before) {
      const builds = { ...freezing, swap: { root: checkout.root, paths } };
      const build = await freeze(builds, AbortSignal.any([run.signal, superseded]));
      if (!build) throw cannotFreeze();
      const after = { plan, build };
      const reason = await whyOutdated(session.before, after, session.after, checkout.root);
      if (superseded.aborted) return undefined;
      if (reason) refreeze(reason);
      else {
        const pathsThat = (areDeleted: boolean) =>
          relevantPaths(
            plan.changes.flatMap(({ path, status }) => ((status === "deleted") === areDeleted ? path : [])),
          );
        if (
          !(await holdsAll(builds, build, pathsThat(false))) ||
          !(await holdsAll(builds, session.before.build, pathsThat(true)))
        )
          throw cannotFreeze();
        session.after = after;
        await Promise.all([
          session.forgetShotsUnlessTheyKnow(
            plan.changes.flatMap(({ path, status }) => (status === "added" ? [] : path)),
          ),
          dropOtherCopies(run.scratch, [session.before.build, build]),
        ]);
        return { after, label, superseded };
      }
    }
    session.after = undefined;
    await session.forgetShots();
    session.before = await freezeBefore(freezing, plan);
    // Putting the work back began another build.
    return undefined;
  } catch (error) {
    if (superseded.aborted && session.before && !run.signal.aborted) return undefined;
    throw error;
  }
}

export async function sourceOf(session: Session, { after, label }: Prepared, run: RunContext): Promise<Source> {
  const { checkout, app, data } = session;
  const { plan } = after;
  [
    ...plan.warnings,
    ...unwatchedWarnings(
      plan.changes.map(({ path }) => path),
      app.unwatched,
    ),
  ].forEach(run.warn);
  const builds = { before: session.before!.build, after: after.build };
  return {
    facts: {
      before: { kind: "git", label, commit: plan.baseCommit },
      after: { ...plan.head, uncommitted: plan.uncommitted },
    },
    checkout,
    changes: await readChanges(checkout, plan),
    clock: data.clock,
    replay: undefined,
    open: async () => ({
      apps: { before: app, after: app },
      copiedOrigins: copiedOriginsOf(app),
      show(shoot) {
        run.phase("shoot");
        return shootFromCopies(builds, shoot, { mayBeReplaced: true });
      },
    }),
  };
}
