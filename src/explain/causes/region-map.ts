// Which regions of changed pixels a node can account for. A set of regions is a bit mask.
import { contains, grown, overlap, resized, shifted, union } from "../../model/boxes.js";
import type { Box } from "../../model/report.js";
import type { Matching } from "../match/match-nodes.js";
import { isPseudo, isText, type TreeNode } from "../tree.js";
import { draws } from "./evidence.js";
import type { Geometry } from "./geometry.js";

export interface RegionMap {
  /** The regions that the node touches, on either side. */
  at(node: TreeNode): bigint;
  /** Like `at`, but also records that the node explains its part of those regions. */
  claim(node: TreeNode): bigint;
  /** Claims the regions of every box that moved and that this node's layout can affect. */
  claimMoved(node: TreeNode): bigint;
  /** Whether the claimed boxes span every region. */
  allSpanned(): boolean;
  indexes(mask: bigint): number[];
}

/** Glyphs and anti-aliasing reach a little beyond a box. */
const OVERHANG = 3;
const PSEUDO_OVERHANG = 16;
/** Rounding to image pixels. */
const REGION_SLACK = 2;

function paintedBox(node: TreeNode): Box {
  const { "box-shadow": shadow, "outline-width": width, "outline-offset": gap, filter } = node.style;
  const outer = isText(node) ? node.style["text-shadow"] : [shadow, width, gap, filter].join(" ");
  const reach = (outer?.match(/[\d.]+(?=px)/g) ?? []).reduce((sum, number) => sum + Number(number), 0);
  const isMarked = node.style.display === "list-item";
  return grown(node.box, 1.5 * reach + (isPseudo(node) || isMarked ? PSEUDO_OVERHANG : OVERHANG));
}

/** `regions` are in CSS pixels. */
export function mapRegions(regions: readonly Box[], matching: Matching, geometry: Geometry): RegionMap {
  const spans: (Box | undefined)[] = [];

  function touch(node: TreeNode, claims: boolean): bigint {
    let mask = 0n;
    for (const one of [node, matching.partner.get(node)]) {
      if (!one || (!isText(one) && one.style.display === "none")) continue;
      // The background of the root, or of the body in its place, fills the canvas.
      const isCanvas = one.tag === "html" || (one.tag === "body" && "background-color" in one.style);
      const box = isCanvas ? grown(one.box, 1e6) : paintedBox(one);
      for (let at = 0; at < regions.length; at++) {
        if (!overlap(box, regions[at]!)) continue;
        mask |= 1n << BigInt(at);
        if (claims) spans[at] = union(spans[at] ?? box, box);
      }
    }
    return mask;
  }

  const movedWithin = new Map<TreeNode, bigint>();
  function claimMovedWithin(node: TreeNode): bigint {
    let mask = movedWithin.get(node);
    if (mask !== undefined) return mask;
    const other = matching.partner.get(node);
    const moved = other && (shifted(node.box, other.box) || resized(node.box, other.box));
    mask = moved && draws(node) ? touch(node, true) : 0n;
    for (const child of node.children) mask |= claimMovedWithin(child);
    movedWithin.set(node, mask);
    return mask;
  }

  return {
    at: (node) => touch(node, false),
    claim: (node) => touch(node, true),
    claimMoved(node) {
      const reach = geometry.reach(node);
      return reach ? claimMovedWithin(reach) : 0n;
    },
    allSpanned: () => regions.every((region, at) => spans[at] && contains(grown(spans[at], REGION_SLACK), region)),
    indexes: (mask) => regions.flatMap((_, at) => ((mask >> BigInt(at)) & 1n ? [at] : [])),
  };
}
