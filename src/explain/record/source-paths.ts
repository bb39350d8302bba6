import { existsSync, realpathSync } from "node:fs";
import { join, posix } from "node:path";
import type { FileChange } from "../../model/file-change.js";

/** Gives the repository's name for a path from a source map or from React. Undefined for a library or an unknown file. */
export type PathResolver = (source: string) => string | undefined;

export function createPathResolver(root: string | undefined, changes: readonly FileChange[]): PathResolver {
  const roots = root && existsSync(root) ? [root, realpathSync(root)].map((path) => `${slashed(path)}/`) : [];
  const changed = new Set(changes.map(({ path }) => path));
  const exists = (path: string) => changed.has(path) || (root !== undefined && existsSync(join(root, path)));

  function resolve(source: string): string | undefined {
    const path = posix.normalize(
      slashed(source)
        .replace(/^.*!/, "")
        .replace(/\?.*$/, "")
        .replace(/^file:\/\/(\/(?=\w:))?|^webpack:\/\/[^/]*\/|^https?:\/\/[^/]*\//, ""),
    );
    if (path.split("/").includes("node_modules")) return undefined;
    const inside = roots.find((prefix) => path.startsWith(prefix));
    if (inside) return path.slice(inside.length);

    const parts = path.split("/").filter((part) => part && part !== "..");
    if (/^(\w:)?\//.test(path)) {
      // Built in another checkout or in a container. A bare file name would be a guess.
      return parts.map((_, at) => parts.slice(at).join("/")).find((tail) => tail.includes("/") && exists(tail));
    }
    const relative = parts.join("/");
    if (!relative) return undefined;
    if (exists(relative)) return relative;
    // The bundler's context may be a folder inside the repository.
    const [only, ...others] = [...changed].filter((file) => file.endsWith(`/${relative}`));
    if (only && others.length === 0) return only;
    return root === undefined && relative === path ? relative : undefined;
  }

  const resolved = new Map<string, string | undefined>();
  return (source) => (resolved.has(source) ? resolved : resolved.set(source, resolve(source))).get(source);
}

function slashed(path: string): string {
  return path.replaceAll("\\", "/").replace(/\/$/, "");
}
