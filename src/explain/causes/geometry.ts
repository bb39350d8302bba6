// Measures distances between boxes on both sides. Only paired boxes count, so adding or removing a wrapper changes no
// distance.
import { differ, EPSILON, resized } from "../../model/boxes.js";
import type { Matching, Pair } from "../match/match-nodes.js";
import { onSides, type Sides } from "../../model/sides.js";
import type { Edge } from "../properties.js";
import { isPseudo, isText, type TreeNode } from "../tree.js";
import type { Box } from "../../model/report.js";

export type Axis = "x" | "y";
export type Distance = Sides<number>;

export interface Geometry {
  /** The pair that a node of either side is in. */
  pairOf(node: TreeNode): Pair | undefined;
  /** The nearest paired boxes inside a node of either side. */
  kids(node: TreeNode): Pair[];
  /** The nearest paired box around a node of either side. */
  around(node: TreeNode): Pair | undefined;
  /** From an edge to the content inside it. */
  inside(pair: Pair, edge: Edge): Distance | undefined;
  /** The distance from an edge to the neighbour beyond it, or else to the enclosing box. */
  outside(pair: Pair, edge: Edge): Distance | undefined;
  /** The outermost "after" node whose content may have moved because this node's layout changed. */
  reach(node: TreeNode): TreeNode | undefined;
}

export const changed = (distance: Distance | undefined) => !!distance && differ(distance.before, distance.after);
export const axisOf = (edge: Edge): Axis => (edge === "left" || edge === "right" ? "x" : "y");
export const isOutOfFlow = (node: TreeNode) => !isText(node) && /absolute|fixed/.test(node.style.position ?? "");

const OPPOSITE = { top: "bottom", bottom: "top", left: "right", right: "left" } as const;

function edgeAt(box: Box, edge: Edge): number {
  return { top: box.y, left: box.x, bottom: box.y + box.height, right: box.x + box.width }[edge];
}

/** How far `to` lies outward of `from`, in the direction of `edge`. */
const outward = (edge: Edge, from: number, to: number) => (edge === "top" || edge === "left" ? from - to : to - from);

export function spacing(first: Pair, second: Pair, axis: Axis): Distance {
  const [start, end] = axis === "x" ? (["left", "right"] as const) : (["top", "bottom"] as const);
  return onSides((side) => edgeAt(second[side].box, start) - edgeAt(first[side].box, end));
}

export function offset(inner: Pair, outer: Pair, axis: Axis): Distance {
  return onSides((side) => inner[side].box[axis] - outer[side].box[axis]);
}

export function length(pair: Pair, axis: Axis): Distance {
  return onSides((side) => pair[side].box[axis === "x" ? "width" : "height"]);
}

export function measure({ pairs }: Matching): Geometry {
  const pairByNode = new Map(pairs.flatMap((pair) => [[pair.before, pair] as const, [pair.after, pair] as const]));
  const hasBox = (node: TreeNode) =>
    isText(node) || !(isPseudo(node) || /none|contents/.test(node.style.display ?? ""));
  const boxPair = (node: TreeNode) => {
    const pair = pairByNode.get(node);
    return pair && hasBox(pair.before) && hasBox(pair.after) ? pair : undefined;
  };
  const knownKids = new Map<TreeNode, Pair[]>();
  const neighbours = new Map<Pair, { previous?: Pair; next?: Pair }>();

  function kids(node: TreeNode): Pair[] {
    if (!knownKids.has(node))
      knownKids.set(
        node,
        node.children.flatMap((child) => boxPair(child) ?? kids(child)),
      );
    return knownKids.get(node)!;
  }

  function around({ parent }: TreeNode): Pair | undefined {
    return parent && (boxPair(parent) ?? around(parent));
  }

  const inFlow = (node: TreeNode) => kids(node).filter((kid) => !isOutOfFlow(kid.after));

  function neighbour(pair: Pair, outer: Pair, edge: Edge): Pair | undefined {
    if (!neighbours.has(pair) && !isOutOfFlow(pair.after)) {
      const all = inFlow(outer.after);
      all.forEach((kid, at) => neighbours.set(kid, { previous: all[at - 1], next: all[at + 1] }));
    }
    return neighbours.get(pair)?.[edge === "top" || edge === "left" ? "previous" : "next"];
  }

  function outside(pair: Pair, edge: Edge): Distance | undefined {
    const outer = around(pair.after);
    if (!outer) return undefined;
    const to = (other: Pair, its: Edge) =>
      onSides((side) => outward(edge, edgeAt(pair[side].box, edge), edgeAt(other[side].box, its)));
    const next = neighbour(pair, outer, edge);
    const between = next && to(next, OPPOSITE[edge]);
    if (between && Math.max(between.before, between.after) > -EPSILON) return between;
    const own = to(outer, edge);
    // A vertical margin collapses through its parent.
    const flush = axisOf(edge) === "y" && !differ(own.before, 0) && !differ(own.after, 0);
    return flush && !outer.after.style.display ? (outside(outer, edge) ?? own) : own;
  }

  return {
    pairOf: (node) => pairByNode.get(node),
    kids,
    around,
    outside,
    inside(pair, edge) {
      const content = inFlow(pair.after);
      if (content.length === 0) return undefined;
      return onSides((side) => {
        const own = edgeAt(pair[side].box, edge);
        return content.reduce((least, kid) => Math.min(least, outward(edge, edgeAt(kid[side].box, edge), own)), 1e9);
      });
    },
    reach(node) {
      let outer = around(node) ?? pairByNode.get(node);
      // A margin moves a parent without resizing it, and a cell moves the other rows of its table.
      const passesOn = (pair: Pair) =>
        resized(pair.before.box, pair.after.box) ||
        /^(inline$|table-)/.test(pair.after.style.display ?? "") ||
        changed(outside(pair, "top")) ||
        changed(outside(pair, "bottom"));
      while (outer && passesOn(outer) && around(outer.after)) outer = around(outer.after);
      return outer?.after;
    },
  };
}
