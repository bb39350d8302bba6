import { posix } from "node:path";

export function withoutScriptExtension(path: string): string {
  return path.replace(/\.[cm]?[jt]sx?$/, "");
}

/**
 * Whether `source`, imported in the file `importer`, names the file `target`. The bundler's aliases are not known, so
 * `metabase/home/Card` names any path that ends that way, as does `@/home/Card` without its first part.
 */
export function refersTo(importer: string, source: string, target: string): boolean {
  const [wanted, path] = [withoutScriptExtension(source), withoutScriptExtension(target)];
  if (wanted.startsWith(".")) return posix.join(posix.dirname(importer), wanted) === path;
  return `/${path}`.endsWith(`/${wanted.replace(/^[@~#][^/]*\//, "")}`);
}
