// Tracks the files in a build that git does not know: dependencies, and ignored or generated files. If one changes, the
// frozen "before" is out of date.
import { statSync } from "node:fs";
import { join, posix } from "node:path";
import { STYLESHEET } from "../common/file-kinds.js";
import type { Repository } from "../migration/repository.js";
import { moduleNamesIn } from "../sides/compare-builds.js";
import type { FrozenBuild } from "../sides/frozen-build.js";

/** By path from the repository's root. */
export type Stamps = ReadonlyMap<string, string>;

const STYLE_IMPORT = /@(?:import|use|forward)\s+(?:url\()?["']([^"':]+)["']/g;

export async function stampOutsideFiles(build: FrozenBuild, root: string, repository: Repository): Promise<Stamps> {
  const known = new Set(await repository.list());
  // A module is named from the bundler's context, which is most likely a folder with a package.json.
  const contexts = ["", ...[...known].flatMap((path) => (path.endsWith("/package.json") ? posix.dirname(path) : []))];
  const stamps = new Map<string, string>();
  const seen = new Set<string>();

  function visit(ways: string[]): void {
    const path = ways.find((one) => known.has(one)) ?? ways.find((one) => stampOf(root, one) !== undefined);
    if (path === undefined || seen.has(path)) return;
    seen.add(path);
    if (!known.has(path)) stamps.set(path, stampOf(root, path)!);
    // A stylesheet's imports are inlined before the bundler sees them, so they are no modules.
    for (const [, name] of STYLESHEET.test(path) ? (repository.read(path) ?? "").matchAll(STYLE_IMPORT) : []) {
      const { dir, base } = posix.parse(posix.join(posix.dirname(path), name!));
      const endings = ["", posix.extname(path)];
      visit([base, `_${base}`].flatMap((stem) => endings.map((ending) => posix.join(dir, stem + ending))));
    }
  }

  for (const name of await moduleNamesIn(build)) {
    const isAbsolute = name.startsWith("/@fs/");
    visit(
      isAbsolute
        ? [posix.relative(root, name.slice("/@fs".length))]
        : contexts.map((context) => posix.join(context, `./${name}`)),
    );
  }
  return stamps;
}

export function firstTouched(stamps: Stamps, root: string): string | undefined {
  for (const [path, stamp] of stamps) if (stampOf(root, path) !== stamp) return path;
  return undefined;
}

function stampOf(root: string, path: string): string | undefined {
  try {
    const stats = statSync(join(root, path), { throwIfNoEntry: false });
    return stats?.isFile() ? `${stats.size} ${stats.mtimeMs}` : undefined;
  } catch {
    // A module's name need not be a path at all.
    return undefined;
  }
}
