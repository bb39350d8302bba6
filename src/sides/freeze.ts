// Copies the dev server's build with the user's work in place, and again with it set aside.
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { NEVER_SERVED } from "../common/file-kinds.js";
import { listed } from "../common/text.js";
import type { PageTarget } from "../config/settings.js";
import type { Sides } from "../model/sides.js";
import type { Build } from "../rebuild/build.js";
import { onOneBuild } from "../rebuild/on-one-build.js";
import { withoutViteTimestamps } from "../rebuild/served-code.js";
import { isUnwatchedInAnyApp } from "../rebuild/unwatched.js";
import { differingModules, findModules } from "./compare-builds.js";
import { copyBuild, type Copying, type FrozenBuild, isCss, isScript } from "./frozen-build.js";
import type { Builds, Swap } from "./swap.js";
import { withUnbundledFiles } from "./unbundled-files.js";

export interface Frozen extends Sides<FrozenBuild> {
  /** Whether every changed file is known to have reached both builds. */
  isProven: boolean;
  /** The build of the user's own code that the pop started. */
  rebuilt: Promise<Build | undefined>;
}

/** The changed files that a running dev server could rebuild. */
export const relevantPaths = (paths: string[]) =>
  paths.filter((path) => !NEVER_SERVED.test(path) && !isUnwatchedInAnyApp(path));

export const buildsFolderOf = (scratch: string) => join(scratch, "builds");

/** Returns undefined if copies cannot hold the whole change. */
export async function freezeBoth(builds: Builds, first: Build, pages: PageTarget[]): Promise<Frozen | undefined> {
  const { run, app, devServer, swap } = builds;
  const relevant = relevantPaths(swap.paths);
  const isDeleted = (path: string) => swap.plan.changes.some((one) => one.path === path && one.status === "deleted");
  const readDocuments = async () =>
    (await app.readDocuments(pages.length > 0 ? pages.map(({ path }) => path) : ["/"])).map(withoutViteTimestamps);
  if (devServer.kind === "command" || devServer.kind === "polled") return undefined;
  // Both sides must get the same HTML, and that cannot be checked for pages that are not known yet.
  if (pages.length === 0 && app.rendersOnServer) return undefined;

  run.phase("freeze", 'Freezing "after"');
  // No quiet period is needed here. If this build was out of date, the build after the pop reveals it.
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

  if (!hasSameDocuments)
    run.progress.notice("The server's HTML differs between the sides, so they have to be shot in turn.");
  else if (before && (await holdsAll(builds, before, relevant.filter(isDeleted)))) {
    return { before, after, isProven, rebuilt };
  }
  await rebuilt;
  return undefined;
}

export async function freeze(
  { run, app, devServer, swap }: Omit<Builds, "swap"> & { swap: Pick<Swap, "root" | "paths"> },
  signal: AbortSignal,
): Promise<FrozenBuild | undefined> {
  const listing = await devServer.listFiles(signal);
  if (!listing) return undefined;
  const copying = copyingFor(run.scratch, app.url, signal);
  const changed = { root: swap.root, paths: swap.paths, appUrl: app.url };
  return withUnbundledFiles(await copyBuild(listing, copying), changed, copying);
}

export function copyingFor(scratch: string, appUrl: string, signal: AbortSignal): Copying {
  return { dir: buildsFolderOf(scratch), origin: new URL(appUrl).origin, signal };
}

/**
 * Whether the copies hold every changed file. The server may read a missing one itself, and both sides would then get
 * the same version.
 */
export async function holdsAll(
  { run, app }: Pick<Builds, "run" | "app">,
  build: FrozenBuild,
  paths: string[],
): Promise<boolean> {
  const suspects = paths.filter(app.serverMayRead);
  if (suspects.length === 0) return true;
  const held = await findModules(build.files.values(), suspects);
  const outside = suspects.filter((path) => !held.has(path));
  if (outside.length === 0) return true;
  run.progress.notice(`The bundle does not hold ${listed(outside)}, so the sides have to be shot in turn.`);
  return false;
}
