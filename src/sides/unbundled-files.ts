// Finds changed files that a server delivers unaltered, such as an image under `public/`. No build lists those.
import { readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { type Copying, copyFile, fileNameOf, type FrozenBuild, type FrozenFile } from "./frozen-build.js";

/** Code that a browser cannot run as it stands. */
const NEEDS_COMPILING = /\.([cm]?tsx?|jsx|vue|svelte|scss|sass|less|module\.css)$/;
/**
 * If a change has more such files than this, they are not searched for, and the sides are shot in turn if necessary.
 */
const MOST_FILES = 100;

/** Adds each changed file that the server delivers unaltered, trying each suffix of its path as the address. */
export async function withUnbundledFiles(
  build: FrozenBuild,
  { root, paths, appUrl }: { root: string; paths: string[]; appUrl: string },
  copying: Copying,
): Promise<FrozenBuild> {
  const candidates = paths.filter((path) => !NEEDS_COMPILING.test(path));
  if (candidates.length > MOST_FILES) return build;
  const bases = new Set([appUrl, ...[...build.files.values()].map(({ url }) => new URL(url).origin)]);
  const files = new Map(build.files);

  const searches = candidates.map(async (path) => {
    const bytes = await readFile(join(root, path)).catch(() => undefined);
    if (!bytes) return;
    const name = fileNameOf(bytes);
    const isThatFile = ({ file }: FrozenFile) => basename(file) === name;
    const steps = path.split("/").map(encodeURIComponent);
    const urls = [...bases].flatMap((base) => steps.map((_, from) => `${base}/${steps.slice(from).join("/")}`));
    for (const url of urls) {
      // A guessed address may well be one that the server cannot answer.
      const found = await copyFile({ url }, copying).catch(() => void copying.signal.throwIfAborted());
      if (found && isThatFile(found)) files.set(build.listing.keyOf(found), { ...found, source: path });
    }
    for (const [key, frozen] of files) if (isThatFile(frozen)) files.set(key, { ...frozen, source: path });
  });
  await Promise.all(searches);
  return { ...build, files };
}
