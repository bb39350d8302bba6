// Links an observation's flat list of nodes into a tree.
import type { Observation, ObservedNode, Site, Style } from "./observation.js";
import { pixels, PROPERTIES } from "./properties.js";

export interface TreeNode extends Omit<ObservedNode, "parent" | "style" | "sites"> {
  index: number;
  /** The index of its last descendant. */
  end: number;
  parent: TreeNode | undefined;
  children: TreeNode[];
  style: Style;
  /** False under `display: none` or `opacity: 0`. */
  shown: boolean;
  inSvg: boolean;
  /** The JSX that made it, innermost first. */
  sites: Site[];
}

const trees = new WeakMap<Observation, TreeNode[]>();

export function treeOf(observation: Observation): TreeNode[] {
  let tree = trees.get(observation);
  if (tree) return tree;
  trees.set(observation, (tree = []));
  for (const node of observation.nodes) {
    const parent = tree[node.parent];
    const style = observation.styles[node.style] ?? {};
    const linked: TreeNode = {
      index: tree.length,
      end: tree.length,
      parent,
      children: [],
      style,
      shown: (parent?.shown ?? true) && style.display !== "none" && style.opacity !== "0",
      inSvg: parent !== undefined && (parent.inSvg || parent.tag === "svg"),
      tag: node.tag,
      box: node.box,
      text: node.text,
      attributes: node.attributes,
      content: node.content,
      states: node.states,
      spill: node.spill,
      opaque: node.opaque,
      sites: node.sites?.flatMap((at) => observation.sites[at] ?? []) ?? [],
      image: node.image,
      mounts: node.mounts,
      hiddenClasses: node.hiddenClasses,
      hasShadow: node.hasShadow,
    };
    parent?.children.push(linked);
    tree.push(linked);
  }
  for (const node of tree.toReversed()) node.end = node.children.at(-1)?.end ?? node.index;
  return tree;
}

export const isText = (node: TreeNode) => node.tag === "#text";
export const isPseudo = (node: TreeNode) => node.tag.startsWith("::");
export const isElement = (node: TreeNode) => !isText(node) && !isPseudo(node);
export const isField = (node: TreeNode) => ["input", "textarea", "select"].includes(node.tag);

/** True also for the node itself. */
export const isWithin = (node: TreeNode, outer: TreeNode) => node.index >= outer.index && node.index <= outer.end;

export function valueOf(node: TreeNode, property: string): string {
  return node.style[property] ?? PROPERTIES.get(property)?.initial ?? "";
}

/** Whether a length is the same share of the font size on two nodes. */
export function sameInEm(a: TreeNode, b: TreeNode, property: string): boolean {
  const inEm = (node: TreeNode) => pixels(valueOf(node, property)) / pixels(valueOf(node, "font-size"));
  return Math.abs(inEm(a) - inEm(b)) < 0.002;
}

/** The node, then its ancestors. */
export function* lineage(node: TreeNode | undefined): Generator<TreeNode> {
  for (let at = node; at; at = at.parent) yield at;
}

export function findWithin(node: TreeNode, wanted: (node: TreeNode) => boolean): TreeNode | undefined {
  if (wanted(node)) return node;
  for (const child of node.children) {
    const found = findWithin(child, wanted);
    if (found) return found;
  }
  return undefined;
}
