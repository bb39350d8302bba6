// Freezes both builds, gives the user's work back at once, and has both sides shot together from the copies.
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { inBackground } from "../common/abort.js";
import { NEVER_SERVED } from "../common/file-kinds.js";
import { listed } from "../common/text.js";
import type { PageTarget } from "../config/settings.js";
import { onSides, otherSide, SIDES, type Sides } from "../model/sides.js";
import type { Build } from "../rebuild/build.js";
import { onOneBuild } from "../rebuild/on-one-build.js";
import { withoutViteTimestamps } from "../rebuild/served-code.js";
import { isUnwatchedInAnyApp } from "../rebuild/unwatched.js";
import { differingModules, filesOnlyIn, findModules, haveSameCode, loadedDifferentCode } from "./compare-builds.js";
import { copyBuild, copyFile, type Copying, type FrozenBuild, isCss, isScript } from "./frozen-build.js";
import { serveBuild } from "./serve-build.js";
import type { Round, RoundResult } from "./source.js";
import { type Builds, staleServerError } from "./swap.js";
import { withUnbundledFiles } from "./unbundled-files.js";

interface Frozen extends Sides<FrozenBuild> {
  /** Whether every changed file is known to have reached both builds. */
  isProven: boolean;
  /** The build of the user's own code, which the pop began. */
  rebuilt: Promise<Build | undefined>;
}

/** Says whether the sides ran different code. Undefined, with nothing shot, if copies cannot hold the whole change. */
export async function showFrozenBuilds(
  builds: Builds,
  first: Build,
  pages: PageTarget[],
  shoot: (round: Round) => Promise<RoundResult>,
): Promise<boolean | undefined> {
  const { run } = builds;
  const frozen = await freezeBoth(builds, first, pages);
  if (!frozen) return undefined;
  const shootFrom = async (both: Sides<FrozenBuild>, isAfterStale: boolean) => {
    const copies = onSides((side) => serveBuild(both[side], both[otherSide(side)]));
    return loadedDifferentCode(both, (await shoot({ live: SIDES, copies, isAfterStale })).code);
  };

  const checking = inBackground(findNewerAfter(builds, frozen));
  run.phase("shoot", `Your changes are back${pages.length > 0 ? ". Shooting both sides" : ""}`);
  const codeDiffers = await shootFrom(frozen, false);
  const newer = await checking;
  if (!newer) return codeDiffers;
  run.phase("again", "Shooting again, as the dev server was behind your files at first");
  return shootFrom({ before: frozen.before, after: newer }, true);
}

async function freezeBoth(builds: Builds, first: Build, pages: PageTarget[]): Promise<Frozen | undefined> {
  const { run, app, devServer, swap } = builds;
  const relevant = swap.paths.filter((path) => !NEVER_SERVED.test(path) && !isUnwatchedInAnyApp(path));
  const isDeleted = (path: string) => swap.plan.changes.some((one) => one.path === path && one.status === "deleted");
  const readDocuments = async () =>
    (await app.readDocuments(pages.length > 0 ? pages.map(({ path }) => path) : ["/"])).map(withoutViteTimestamps);
  // The documents of pages that have yet to be found cannot be compared.
  if (devServer.kind === "command" || (pages.length === 0 && app.rendersOnServer)) return undefined;

  run.phase("freeze", 'Freezing "after"');
  // A build that is behind the files shows after the pop, so no quiet period is waited for here.
  const { result: after } = await onOneBuild(devServer, first, run.signal, {
    work: (signal) => freeze(builds, signal),
    isProof: async () => true,
  });
  if (
    !after ||
    !(await holdsAll(
      builds,
      after,
      relevant.filter((path) => !isDeleted(path)),
    ))
  )
    return undefined;
  const documents = await readDocuments();

  const code = [...after.files.values()].filter((file) => isScript(file) || isCss(file));
  const stashed = await swap.setAside(code.map(({ url }) => url));
  run.phase("freeze", 'Freezing "before"');
  let isProven = false;
  const { result: before } = await onOneBuild(devServer, stashed, run.signal, {
    work: (signal) => freeze(builds, signal),
    async isProof(copy) {
      const differing = copy ? await differingModules({ before: copy, after }, relevant) : [];
      return (isProven = differing.length > 0 && differing.length === relevant.length);
    },
  });
  const hasSameDocuments = isDeepStrictEqual(documents, await readDocuments());
  const { rebuilt } = await swap.putBack();

  if (!hasSameDocuments) run.progress.notice("The server's HTML differs between the sides, so they are shot in turn.");
  else if (before && (await holdsAll(builds, before, relevant.filter(isDeleted)))) {
    return { before, after, isProven, rebuilt };
  }
  await rebuilt;
  return undefined;
}

async function freeze({ run, app, devServer, swap }: Builds, signal: AbortSignal): Promise<FrozenBuild | undefined> {
  const listing = await devServer.listFiles(signal);
  if (!listing) return undefined;
  const copying = copyingFor(run.scratch, app.url, signal);
  const changed = { root: swap.root, paths: swap.paths, appUrl: app.url };
  return withUnbundledFiles(await copyBuild(listing, copying), changed, copying);
}

function copyingFor(scratch: string, appUrl: string, signal: AbortSignal): Copying {
  return { dir: join(scratch, "builds"), origin: new URL(appUrl).origin, signal };
}

/** A file that is not in the bundle may be one that the server reads itself, and would then be the same on both sides. */
async function holdsAll({ run, app }: Builds, build: FrozenBuild, paths: string[]): Promise<boolean> {
  const suspects = paths.filter(app.serverMayRead);
  if (suspects.length === 0) return true;
  const held = await findModules(build.files.values(), suspects);
  const outside = suspects.filter((path) => !held.has(path));
  if (outside.length === 0) return true;
  run.progress.notice(
    `The bundle does not hold ${listed(outside)}, so the sides are shot in turn from the live server.`,
  );
  return false;
}

/**
 * The pop makes the server build the user's code afresh. If that comes out unlike the frozen "after", with no edit to
 * account for it, the server was behind the files at first, and this gives the build that should have been frozen.
 */
async function findNewerAfter(builds: Builds, frozen: Frozen): Promise<FrozenBuild | undefined> {
  const { run, app, devServer, swap } = builds;
  const { before, after, isProven } = frozen;
  const witnesses = (isProven ? filesOnlyIn(after, before) : [...after.files.values()]).filter(
    (file) => isScript(file) || isCss(file),
  );
  const servesAgain = async ({ files, listing }: FrozenBuild, signal: AbortSignal) => {
    for (const witness of witnesses) {
      const served = await copyFile(witness, copyingFor(run.scratch, app.url, signal));
      if (!(await haveSameCode(served, files.get(listing.keyOf(witness))))) return false;
    }
    return true;
  };
  const findNewer = async () => {
    const rebuilt = await frozen.rebuilt;
    if (!rebuilt) return undefined;
    const { result: isAsFrozen, build } = await onOneBuild(devServer, rebuilt, run.signal, {
      work: (signal) => servesAgain(after, signal),
      isProof: async (isSame) => isSame && isProven,
    });
    if (isAsFrozen) return undefined;
    if (await servesAgain(before, run.signal)) throw staleServerError();
    return (await onOneBuild(devServer, build, run.signal, { work: (signal) => freeze(builds, signal) })).result;
  };

  const [outcome] = await Promise.allSettled([findNewer()]);
  // Once the user has edited again, whatever the server does is no news about the frozen builds.
  if (await swap.warnOfEdits()) return undefined;
  if (outcome.status === "rejected") throw outcome.reason;
  return outcome.value;
}
