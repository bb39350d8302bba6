// Finds each node's counterpart on the other side. Class names play no part: a migration changes all of them, and it
// also adds wrappers and swaps tags. What it keeps is the content, so texts and images are paired first.
import { differ, shifted } from "../../model/boxes.js";
import type { Sides } from "../../model/sides.js";
import { groupBy } from "../../common/grouping.js";
import type { Observation } from "../observation.js";
import { isElement, treeOf, type TreeNode } from "../tree.js";
import { align } from "../../common/align.js";

export type Pair = Sides<TreeNode>;

export interface Matching {
  trees: Sides<TreeNode[]>;
  /** In the document order of the "after" side. */
  pairs: Pair[];
  /** Works in both directions. */
  partner: ReadonlyMap<TreeNode, TreeNode>;
}

const LOOKS = ["display", "position", "background-color", "border-top-width", "border-bottom-width", "box-shadow"];
const SPACING = ["padding-top", "padding-left", "margin-top", "margin-bottom", "row-gap", "border-top-left-radius"];
const TELLING_STYLES = [...LOOKS, ...SPACING, "overflow-x", "flex-grow", "width", "height"];
const NAMING_ATTRIBUTES = ["data-testid", "aria-label", "role", "id"];
/**
 * Two elements with no content in common are paired only from this score up. Below it, one was removed and one added.
 */
const LEAST_LIKENESS = 2.5;

const matchings = new WeakMap<Observation, WeakMap<Observation, Matching>>();

export function matchNodes(before: Observation, after: Observation): Matching {
  const known = matchings.get(before) ?? new WeakMap<Observation, Matching>();
  matchings.set(before, known);
  // If both sides are the same object, copy it so that each side has its own nodes.
  if (!known.has(after)) known.set(after, match(treeOf(before), treeOf(after === before ? { ...after } : after)));
  return known.get(after)!;
}

function match(before: TreeNode[], after: TreeNode[]): Matching {
  const partner = new Map<TreeNode, TreeNode>();
  const pair = (a: TreeNode, b: TreeNode) => partner.set(a, b).set(b, a);
  const free = (nodes: TreeNode[]) => nodes.filter((node) => !partner.has(node));

  /** Calls `join` with the unpaired nodes of each side that have the same key. */
  function byKey<Key>(keyOf: (node: TreeNode) => Key | undefined, join: (a: TreeNode[], b: TreeNode[]) => void) {
    const later = groupBy(free(after), keyOf);
    for (const [key, earlier] of groupBy(free(before), keyOf)) if (later.has(key)) join(earlier, later.get(key)!);
  }

  byKey(contentKey, (a, b) => a.length === b.length && a.forEach((node, at) => pair(node, b[at]!)));

  // Elements that hold the same paired content form a chain of wrappers on each side. Pair those chains.
  const held = new Map<TreeNode, number>();
  for (const tree of [before, after]) {
    for (const node of tree.toReversed()) {
      const other = partner.get(node);
      const sum = (held.get(node) ?? 0) + (other ? scrambled((tree === before ? node : other).index) : 0);
      if (sum === 0) continue;
      held.set(node, sum);
      if (node.parent) held.set(node.parent, (held.get(node.parent) ?? 0) + sum);
    }
  }
  if (before[0] && after[0]) pair(before[0], after[0]);
  byKey(
    (node) => held.get(node),
    (a, b) => align(a, b, (x, y) => 1 + likeness(x, y)).forEach(([x, y]) => pair(x, y)),
  );

  // The rest is aligned under its nearest paired ancestor: changed texts, and boxes without content.
  const anchor = new Map<TreeNode, TreeNode | undefined>();
  const previous = new Map<TreeNode, TreeNode | undefined>();
  for (const tree of [before, after]) {
    let last: TreeNode | undefined;
    for (const node of tree) {
      const own = partner.has(node) ? (tree === before ? node : partner.get(node)) : undefined;
      anchor.set(node, own ?? (node.parent && anchor.get(node.parent)));
      previous.set(node, last);
      last = own ?? last;
    }
  }
  const score = (a: TreeNode, b: TreeNode) => {
    const samePlace = previous.get(a) === previous.get(b) ? 1 : 0;
    if (isElement(a) && isElement(b)) {
      return held.has(a) === held.has(b) ? likeness(a, b) + samePlace - LEAST_LIKENESS : 0;
    }
    if (a.tag !== b.tag) return 0;
    return (a.text === b.text ? 4 : 0) + samePlace + likeness(a.parent!, b.parent!) / 4;
  };
  byKey(
    (node) => anchor.get(node),
    (a, b) => align(a, b, score).forEach(([x, y]) => pair(x, y)),
  );

  const pairs = after.filter((node) => partner.has(node)).map((node) => ({ before: partner.get(node)!, after: node }));
  return { trees: { before, after }, pairs, partner };
}

function contentKey(node: TreeNode): string | undefined {
  if (node.text !== undefined) return `"${node.text}`;
  return node.tag === "img" || node.tag === "path" ? `${node.tag} ${node.content}` : undefined;
}

/** Hashes an index to 32 bits, so that the sum of the hashes identifies a set. */
function scrambled(index: number): number {
  const mixed = Math.imul(index + 1, 0x9e3779b1);
  return (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 0) + 1;
}

function likeness(a: TreeNode, b: TreeNode): number {
  let score = a.tag === b.tag ? 2 : 0;
  if (!differ(a.box.width, b.box.width)) score += 1;
  if (!differ(a.box.height, b.box.height)) score += 1;
  if (!shifted(a.box, b.box)) score += 0.5;
  if (a.content !== undefined && a.content === b.content) score += 2;
  for (const name of NAMING_ATTRIBUTES) {
    const value = a.attributes?.[name];
    if (value && value === b.attributes?.[name]) score += 4;
  }
  for (const name of TELLING_STYLES) {
    const value = a.style[name];
    if (value !== undefined && name in b.style) score += value === b.style[name] ? 1 : 0.5;
  }
  return score;
}
