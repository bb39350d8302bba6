// Causes that are not styles: what was added, removed, re-worded, reordered or redrawn.
import { area, resized } from "../../model/boxes.js";
import type { Cause, Source } from "../../model/report.js";
import type { Side, Sides } from "../../model/sides.js";
import type { Matching } from "../match/match-nodes.js";
import { findWithin, isElement, isText, lineage, type TreeNode } from "../tree.js";
import { sourceAt } from "./blame.js";
import { inResizedBox } from "./consequences.js";
import { draws } from "./evidence.js";
import { changed, type Geometry, isOutOfFlow } from "./geometry.js";
import { locateEditedTag, locateText, type SideContext } from "./jsx-location.js";

export interface ContentChange {
  kind: Exclude<Cause["kind"], "style">;
  /** On the "after" side, unless it was removed. */
  node: TreeNode;
  values?: Sides<string>;
  source: Source | null;
  note?: string;
  /** True if a script probably did it in reaction to a new layout, as when a chart or a long list is resized. */
  follows: boolean;
}

export function contentChanges(matching: Matching, geometry: Geometry, context: Sides<SideContext>): ContentChange[] {
  const found: ContentChange[] = [];
  const add = (kind: ContentChange["kind"], node: TreeNode, side: Side, more: Partial<ContentChange> = {}) => {
    const place = kind === "unknown" ? undefined : (isText(node) ? locateText : locateEditedTag)(node, context[side]);
    const drawing = node.inSvg ? [...lineage(node)].findLast(({ tag }) => tag === "svg") : undefined;
    const frame = drawing && geometry.pairOf(drawing);
    const isPlacedByScript =
      kind !== "text" && [...lineage(node)].some((one) => isOutOfFlow(one) && one.attributes?.style);
    const follows =
      !place && (frame ? resized(frame.before.box, frame.after.box) : isPlacedByScript && inResizedBox(node, geometry));
    found.push({ kind, node, source: place ? sourceAt(place, side) : null, follows, ...more });
  };

  for (const side of ["before", "after"] as const) {
    const isAlone = (node: TreeNode) => !matching.partner.has(node) && geometry.kids(node).length === 0;
    for (const node of matching.trees[side]) {
      if (!node.shown || !node.parent || !isAlone(node) || isAlone(node.parent)) continue;
      // If the parent's `display` changed, that explains why the node appeared or disappeared.
      if (matching.partner.get(node.parent)?.style.display === "none") continue;
      if (area(node.box) > 0 || findWithin(node, draws)) add(side === "after" ? "added" : "removed", node, side);
    }
  }

  for (const { before, after } of matching.pairs) {
    if (!before.shown || !after.shown) continue;
    if (before.text !== after.text || (isText(after) && before.content !== after.content)) {
      add("text", after, "after", { values: { before: before.text!, after: after.text! } });
    } else if (before.content !== after.content) {
      add("unknown", after, "after", { note: "its content changed" });
    }
    const kids = isElement(after) ? geometry.kids(after) : [];
    for (const [at, kid] of kids.entries()) {
      if (at > 0 && kid.before.index < kids[at - 1]!.before.index)
        add("moved", kid.after, "after", { note: "reordered" });
    }
  }
  return found;
}

/** Finds boxes that changed place among their neighbours. They are reported only if nothing else explains a region. */
export function displacements({ pairs }: Matching, geometry: Geometry): ContentChange[] {
  return pairs
    .filter((pair) => isElement(pair.after) && pair.after.shown && findWithin(pair.after, draws))
    .filter((pair) => changed(geometry.outside(pair, "top")) || changed(geometry.outside(pair, "left")))
    .map(({ before, after }) => ({
      kind: "moved",
      node: after,
      values: { before: `${before.box.x}, ${before.box.y}`, after: `${after.box.x}, ${after.box.y}` },
      source: null,
      follows: false,
    }));
}
