// Freezes both builds, gives the user's work back at once, and has both sides shot together from the copies.
import { inBackground } from "../common/abort.js";
import type { PageTarget } from "../config/settings.js";
import { onSides, otherSide, SIDES, type Sides } from "../model/sides.js";
import type { Build } from "../rebuild/build.js";
import { onOneBuild } from "../rebuild/on-one-build.js";
import { filesOnlyIn, haveSameCode, loadedDifferentCode } from "./compare-builds.js";
import { copyingFor, freeze, freezeBoth, type Frozen } from "./freeze.js";
import { copyFile, type FrozenBuild, isCss, isScript } from "./frozen-build.js";
import { serveBuild } from "./serve-build.js";
import type { Round, RoundResult } from "./source.js";
import { type Builds, staleServerError } from "./swap.js";

/**
 * Returns whether the sides ran different code. If copies cannot hold the whole change, it shoots nothing and returns
 * undefined.
 */
export async function showFrozenBuilds(
  builds: Builds,
  first: Build,
  pages: PageTarget[],
  shoot: (round: Round) => Promise<RoundResult>,
): Promise<boolean | undefined> {
  const { run } = builds;
  const frozen = await freezeBoth(builds, first, pages);
  if (!frozen) return undefined;

  const checking = inBackground(findNewerAfter(builds, frozen));
  run.phase("shoot", `Your changes are back${pages.length > 0 ? ". Shooting both sides" : ""}`);
  const codeDiffers = await shootFromCopies(frozen, shoot);
  const newer = await checking;
  if (!newer) return codeDiffers;
  run.phase("again", "Shooting again, as the dev server was behind your files at first");
  return shootFromCopies({ before: frozen.before, after: newer }, shoot, { isAfterStale: true });
}

/** Returns whether the pages received different code. */
export async function shootFromCopies(
  both: Sides<FrozenBuild>,
  shoot: (round: Round) => Promise<RoundResult>,
  { isAfterStale = false, mayBeReplaced = false } = {},
): Promise<boolean> {
  const copies = onSides((side) => serveBuild(both[side], both[otherSide(side)], mayBeReplaced));
  return loadedDifferentCode(both, (await shoot({ live: SIDES, copies, isAfterStale })).code);
}

/**
 * Checks the frozen "after" against the build that follows the pop. If they differ and the user has made no edit, the
 * server was behind the files at first. It then returns the newer build, which should have been frozen.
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
  // If the user has edited again, a new build says nothing about the frozen ones.
  if (await swap.warnOfEdits()) return undefined;
  if (outcome.status === "rejected") throw outcome.reason;
  return outcome.value;
}
