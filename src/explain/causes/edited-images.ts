// An image that was edited is the cause of the elements that show it.
import { posix } from "node:path";
import { IMAGE } from "../../common/file-kinds.js";
import type { FileChange } from "../../model/file-change.js";
import type { TreeNode } from "../tree.js";

/** The names of the images that an element shows, as an `img` or as its background. */
function imagesOf({ image, style }: TreeNode): string[] {
  const backgrounds = Array.from(style["background-image"]?.matchAll(/url\(([^)]*)\)/g) ?? [], ([, name]) => name!);
  return image ? [image, ...backgrounds] : backgrounds;
}

/** Whether a served name is that of a file, as it is or with the hash that a bundler adds. */
function isNameOf(served: string, path: string): boolean {
  const { name, ext } = posix.parse(path);
  const stem = [name, encodeURI(name)].find((one) => served.startsWith(one));
  const hash = stem === undefined || !served.endsWith(ext) ? undefined : served.slice(stem.length, -ext.length);
  return hash === "" || /^[.-](?=.*[\dA-Z])[\w-]{6,}$/.test(hash ?? "");
}

/** Whether an element shows this image file: by its address, or as the `<svg>` of the component that SVGR makes of it. */
export function showsImage(node: TreeNode, path: string): boolean {
  const { name, ext } = posix.parse(path);
  const componentName = `svg${name.replace(/[^a-z\d]/gi, "").toLowerCase()}`;
  const isInlined =
    ext === ".svg" && node.tag === "svg" && node.sites.some(({ owner }) => owner?.toLowerCase() === componentName);
  return isInlined || imagesOf(node).some((served) => isNameOf(served, path));
}

/** @param partner The same element on the other side. */
export function editedImageOf(
  node: TreeNode,
  partner: TreeNode | undefined,
  changes: readonly FileChange[],
): string | undefined {
  const edited = changes
    .filter(({ path, status }) => IMAGE.test(path) && status === "modified")
    .map(({ path }) => path);
  const names = imagesOf(node);
  const named = edited.filter((path) => showsImage(node, path));
  // If the image is inlined or named only by a hash, all we know is that it differs.
  const isNameless =
    partner && names.some((name) => /^data:|^[\da-f]{16,}\./.test(name) && !imagesOf(partner).includes(name));
  const [only, ...others] = named.length > 0 || !isNameless ? named : edited;
  return others.length === 0 ? only : undefined;
}
