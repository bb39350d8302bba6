import type { Analysis, Instance } from "../causes/style-changes.js";
import { isWithin, type TreeNode, valueOf } from "../tree.js";

export interface Overflow {
  node: TreeNode;
  /** Such as "scrolls sideways by 40px". */
  problem: string;
  /** The nearest layout change inside or around the box, if there is one. */
  cause: Instance | undefined;
}

/** Scroll sizes are rounded, and a glyph may overhang its line. */
const LEAST_SPILL = 2;

/** Boxes that clip their content or scroll sideways, and did not before. */
export function newOverflows({ matching, geometry, groups }: Analysis): Overflow[] {
  const movers = groups.flat().filter(({ moves }) => moves);
  return matching.trees.after.flatMap((node) => {
    // A box of a pixel or less hides its text from sight on purpose.
    if (!node.spill || !node.shown || node.box.width <= 1 || node.box.height <= 1) return [];
    const related = movers.filter(({ pair }) => isWithin(pair.after, node) || isWithin(node, pair.after));
    const distance = ({ pair, sure }: Instance) => Math.abs(pair.after.index - node.index) + (sure ? 0 : 1e6);
    const cause = related.sort((a, b) => distance(a) - distance(b))[0];
    const earlier = matching.partner.get(node);
    // The clipping may have moved between a box and its wrapper.
    const kid = geometry.kids(node)[0]?.before;
    const peers = [earlier, earlier?.parent, kid, kid?.parent];

    return (["x", "y"] as const).flatMap((axis) => {
      const spill = node.spill![axis];
      const clips = /hidden|clip/.test(valueOf(node, `overflow-${axis}`));
      if (spill < LEAST_SPILL || (axis === "y" && !clips) || (!earlier && !cause)) return [];
      const alike = (peer: TreeNode) => clips === /hidden|clip/.test(valueOf(peer, `overflow-${axis}`));
      if (peers.some((peer) => peer && (peer.spill?.[axis] ?? 0) >= LEAST_SPILL && alike(peer))) return [];
      const problem = clips ? `cuts off ${spill}px of its content` : `scrolls sideways by ${spill}px`;
      return [{ node, problem, cause }];
    });
  });
}
