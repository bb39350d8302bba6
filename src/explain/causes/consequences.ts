// When an edit moves boxes, scripts react: charts redraw, and grids and long lists place their items again. These
// reactions repeat on every load, so they are consequences and not noise.
import { EPSILON, resized } from "../../model/boxes.js";
import { findWithin, lineage, type TreeNode } from "../tree.js";
import { type Geometry, isOutOfFlow, length } from "./geometry.js";

/** Whether a script probably changed this node in reaction to a new layout. */
export function answersLayout(node: TreeNode, geometry: Geometry): boolean {
  const isResizedDrawing = (one: TreeNode) => {
    const pair = (one.tag === "svg" || one.opaque) && geometry.pairOf(one);
    return !!pair && resized(pair.before.box, pair.after.box);
  };
  return (
    [...lineage(node)].some(isResizedDrawing) ||
    findWithin(node, isResizedDrawing) !== undefined ||
    (isOutOfFlow(node) && !node.opaque) ||
    growsWithHolder(node, geometry)
  );
}

export function inResizedBox(node: TreeNode, geometry: Geometry): boolean {
  return [...lineage(node.parent)].some((outer) => {
    const pair = geometry.pairOf(outer);
    return pair && resized(pair.before.box, pair.after.box);
  });
}

/** Whether a node is one that scripts use to measure text: hidden, of no size, or far outside the page. */
export function isOffStage(node: TreeNode): boolean {
  const isOnStage = ({ box, style }: TreeNode) =>
    box.width > 0 && box.height > 0 && box.x + box.width > 0 && box.y + box.height > 0 && style.visibility !== "hidden";
  return [...lineage(node)].some(isOutOfFlow) && !findWithin(node, isOnStage);
}

/** Whether a node's size changed by no more than the size of a box around it. */
function growsWithHolder(node: TreeNode, geometry: Geometry): boolean {
  const growth = (one: TreeNode, axis: "x" | "y") => {
    const pair = geometry.pairOf(one);
    const { before, after } = pair ? length(pair, axis) : { before: 0, after: 0 };
    return Math.abs(after - before);
  };
  const axes = (["x", "y"] as const).filter((axis) => growth(node, axis) > EPSILON);
  const isMatched = (axis: "x" | "y") =>
    [...lineage(node.parent)].some((outer) => growth(outer, axis) > growth(node, axis) - 1);
  return axes.length > 0 && axes.every(isMatched);
}
