// Holds the "before" build of a watch, and tells when it is out of date.
import { readdir, rm } from "node:fs/promises";
import { basename, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { App } from "../apps/app.js";
import { UserError } from "../common/user-error.js";
import type { Checkout } from "../git/checkout.js";
import type { SwapPlan } from "../git/plan.js";
import type { DevServer } from "../rebuild/build.js";
import { onOneBuild } from "../rebuild/on-one-build.js";
import { repositoryOf } from "../run/repository.js";
import { UndoStack } from "../run/undo.js";
import { filesOnlyIn, haveSameCode } from "../sides/compare-builds.js";
import { buildsFolderOf, freeze, freezeBoth, relevantPaths } from "../sides/freeze.js";
import type { FrozenBuild } from "../sides/frozen-build.js";
import type { RunContext } from "../sides/source.js";
import { Swap } from "../sides/swap.js";
import { refuseLeftOvers, takeOverCheckout } from "../sides/take-over-checkout.js";
import { firstTouched, stampOutsideFiles, type Stamps } from "./outside-files.js";

export interface HeldBefore {
  build: FrozenBuild;
  baseCommit: string;
  outside: Stamps;
}

/** The user's code at one moment, and what it was built into. */
export interface After {
  plan: SwapPlan;
  build: FrozenBuild;
}

export interface Freezing {
  /** Its scratch folder lasts as long as the watch, and its signal is not aborted by a save. */
  run: RunContext;
  checkout: Checkout;
  app: App;
  devServer: DevServer;
}

export function cannotFreeze(): UserError {
  return new UserError(
    "--watch needs a copy of each build, and no copy can hold this change: the server renders or reads part of it, or does not list its files.",
    "Run without --watch, which shoots the sides in turn.",
  );
}

/** The one step of a watch in which files move, and so the only one that holds the checkout's lock. */
export async function freezeBefore({ run, checkout, app, devServer }: Freezing, plan: SwapPlan): Promise<HeldBefore> {
  const undo = new UndoStack();
  const own = { ...run, defer: undo.defer };
  const swap = new Swap(own, checkout, plan, devServer);
  const builds = { run: own, app, devServer, swap };
  const first = await devServer.current();
  let build: FrozenBuild | undefined;
  if (relevantPaths(swap.paths).length === 0) {
    // With nothing to set aside, the server is showing "before" already.
    build = (await onOneBuild(devServer, first, run.signal, { work: (signal) => freeze(builds, signal) })).result;
  } else {
    const [frozen] = await Promise.allSettled([
      takeOverCheckout(checkout, undo.defer, run.progress)
        .then(refuseLeftOvers)
        .then(() => freezeBoth(builds, first, run.settings.pages)),
    ]);
    for (const problem of (await undo.run()).problems) run.progress.notice(problem);
    if (frozen.status === "rejected") throw frozen.reason;
    await frozen.value?.rebuilt;
    build = frozen.value?.before;
  }
  if (!build) throw cannotFreeze();
  return {
    build,
    baseCommit: plan.baseCommit,
    outside: await stampOutsideFiles(build, checkout.root, repositoryOf(checkout)),
  };
}

/** Says why "before" is out of date. Returns undefined if building the base now would give the same result. */
export async function whyOutdated(
  held: HeldBefore,
  now: After,
  last: After | undefined,
  root: string,
): Promise<string | undefined> {
  const touched = firstTouched(held.outside, root);
  if (touched) return `${touched} has changed, and is not part of your change`;

  // A changed file that is not in the copy would come from the live server, which gives both sides the new version.
  const copied = new Set([...held.build.files.values()].map(({ source }) => source));
  const modified = new Set(now.plan.changes.flatMap(({ path, status }) => (status === "modified" ? path : [])));
  const [loose] = [...now.build.files].filter(
    ([key, { source }]) => source && modified.has(source) && !copied.has(source) && !held.build.files.has(key),
  );
  if (loose) return `${loose[1].source} is served as it stands, and was not in the copy`;

  if (!last || !isDeepStrictEqual(last.plan.steps, now.plan.steps)) return undefined;
  return (await isSameBuild(last.build, now.build)) ? undefined : "a file outside your change has altered the build";
}

export async function isSameBuild(one: FrozenBuild, other: FrozenBuild): Promise<boolean> {
  // A source map may name the build that it belongs to.
  for (const file of filesOnlyIn(one, other).filter(({ url }) => !url.endsWith(".map"))) {
    if (!(await haveSameCode(file, other.files.get(one.listing.keyOf(file))))) return false;
  }
  return true;
}

/** Each save leaves a copy of the bundle behind, which can be 30 MB. */
export async function dropOtherCopies(scratch: string, builds: (FrozenBuild | undefined)[]): Promise<void> {
  const dir = buildsFolderOf(scratch);
  const used = new Set(builds.flatMap((build) => [...(build?.files.values() ?? [])].map(({ file }) => basename(file))));
  const unused = (await readdir(dir).catch(() => [])).filter((name) => !used.has(name));
  await Promise.all(unused.map((name) => rm(join(dir, name), { force: true })));
}
