// Names the element behind an area that varies by itself, and gives a selector that masks it.
import { area, contains, grown } from "../model/boxes.js";
import type { Box } from "../model/report.js";
import { describe } from "./describe.js";
import type { Observation } from "./observation.js";
import { findWithin, isElement, isText, lineage, treeOf, type TreeNode } from "./tree.js";

export interface ElementAround {
  element: string;
  mask: string;
  /** CSS pixels. */
  box: Box;
}

/** Glyphs and anti-aliasing reach a little beyond a box. */
const OVERHANG = 2;
/** React's `useId`, Mantine's random ids, counters and hashes. */
const GENERATED_ID = /[:«_]r\w*[:»_]|mantine-|\d/;

export function smallestAround(tree: readonly TreeNode[], box: Box): TreeNode | undefined {
  let smallest: TreeNode | undefined;
  for (const node of tree) {
    if (!isElement(node) || !node.shown || !contains(grown(node.box, OVERHANG), box)) continue;
    if (!smallest || area(node.box) <= area(smallest.box)) smallest = node;
  }
  return smallest;
}

/** `box` is in CSS pixels. Returns undefined when no element holds all of it. */
export function elementAround(observation: Observation, box: Box): ElementAround | undefined {
  const tree = treeOf(observation);
  const smallest = smallestAround(tree, box);
  if (!smallest) return undefined;
  // Text and drawings change size as they vary, so select the element that contains them.
  const isPart = (node: TreeNode) => node.inSvg || (node.style.display === "inline" && findWithin(node, isText));
  const node = [...lineage(smallest)].find((one) => !isPart(one) && one.style.display !== "contents") ?? smallest;
  return { element: describe(node), mask: selectorOf(node, tree), box: node.box };
}

/** A selector for exactly this element, by its position alone. */
export function pathTo(node: TreeNode): string {
  if (!isElement(node)) return pathTo(node.parent!);
  if (!node.parent) return ":root";
  const twins = node.parent.children.filter(({ tag }) => tag === node.tag);
  return `${pathTo(node.parent)} > ${node.tag.replaceAll(":", "\\:")}:nth-of-type(${twins.indexOf(node) + 1})`;
}

function selectorOf(node: TreeNode, tree: readonly TreeNode[]): string {
  for (const name of ["data-testid", "id", "aria-label"]) {
    const value = node.attributes?.[name];
    // A label with a number in it is likely to be part of what varies.
    if (!value || (name !== "data-testid" && GENERATED_ID.test(value)) || /\p{Cc}/u.test(value)) continue;
    if (tree.some((other) => other !== node && other.attributes?.[name] === value)) continue;
    return name === "id" && /^[a-z][\w-]*$/i.test(value) ? `#${value}` : `[${name}=${JSON.stringify(value)}]`;
  }
  if (!node.parent || node.tag === "body") return node.tag;
  const twins = node.parent.children.filter(({ tag }) => tag === node.tag);
  const step = twins.length > 1 ? `${node.tag}:nth-of-type(${twins.indexOf(node) + 1})` : node.tag;
  return `${selectorOf(node.parent, tree)} > ${step}`;
}
