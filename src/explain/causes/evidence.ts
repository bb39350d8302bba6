// A migration changes many computed values to no effect: a block becomes a flex column, a margin becomes a gap.
// A difference counts only when the boxes show what that property would do.
import { differ, resized, shifted } from "../../model/boxes.js";
import { onSides, type Sides } from "../../model/sides.js";
import { backdropOf } from "../colour.js";
import type { Pair } from "../match/match-nodes.js";
import { edgeOf, type Effect, pixels } from "../properties.js";
import { findWithin, isPseudo, isText, lineage, type TreeNode, valueOf } from "../tree.js";
import {
  type Axis,
  axisOf,
  changed,
  type Distance,
  type Geometry,
  isOutOfFlow,
  length,
  offset,
  spacing,
} from "./geometry.js";

/** "sure": only this property could have had the effect. "possible": another change could have had it too. */
export type Evidence = "sure" | "possible" | undefined;

export interface Suspect {
  /** If only one side has this wrapper, the other side of the pair is a placeholder without styles. */
  pair: Pair;
  wrapper?: TreeNode;
  property: string;
  values: Sides<string>;
}

const AXES = ["x", "y"] as const;
const sure = (holds: boolean): Evidence => (holds ? "sure" : undefined);
const possible = (holds: boolean): Evidence => (holds ? "possible" : undefined);
const strongest = (all: Evidence[]) => (all.includes("sure") ? "sure" : possible(all.includes("possible")));
const wasResized = (pair: Pair) => resized(pair.before.box, pair.after.box);

/** Whether it draws anything itself, so that moving it changes pixels. */
export function draws(node: TreeNode): boolean {
  if (!node.shown) return false;
  if (isText(node) || node.content !== undefined || node.opaque || node.tag === "svg") return true;
  return Object.keys(node.style).some((name) =>
    /^(background|border-.*-width|box-shadow|outline|list-style)/.test(name),
  );
}

/** Credits a changed distance to this property if the distance changed by the same amount, or now equals its value. */
function judge(distance: Distance | undefined, values: Sides<string>): Evidence {
  if (!distance || !changed(distance)) return undefined;
  const { before, after } = onSides((side) => (values[side] === "normal" ? 0 : pixels(values[side])));
  const near = (a: number, b: number) => Math.abs(a - b) < 0.1;
  const fits = near(distance.after - distance.before, after - before) || (after > 0 && near(distance.after, after));
  return fits ? "sure" : "possible";
}

function spacings(kids: Pair[], axis: Axis): Distance[] {
  const flow = kids.filter((kid) => !isOutOfFlow(kid.after));
  return flow.slice(1).map((kid, at) => spacing(flow[at]!, kid, axis));
}

const kidsOf = ({ pair, wrapper }: Suspect, geometry: Geometry) => geometry.kids(wrapper ?? pair.after);

function aroundContent(suspect: Suspect, geometry: Geometry): Evidence {
  const edge = edgeOf(suspect.property)!;
  const outermost = kidsOf(suspect, geometry).at(edge === "top" || edge === "left" ? 0 : -1);
  return outermost && judge(geometry.outside(outermost, edge), suspect.values);
}

function rearranged(suspect: Suspect, geometry: Geometry): boolean {
  const kids = kidsOf(suspect, geometry);
  const frame = suspect.wrapper ? geometry.around(suspect.wrapper) : suspect.pair;
  if (!frame || !kids[0]) return false;
  return AXES.some(
    (axis) =>
      changed(offset(kids[0]!, frame, axis)) ||
      (spacings(kids, axis).some(changed) && kids.some((kid) => changed(offset(kid, frame, axis)))) ||
      kids.some((kid) => changed(length(kid, axis))),
  );
}

/** Whether the children went from a row to a column, or back. */
export function turned(suspect: Suspect, geometry: Geometry): boolean {
  const [across] = spacings(kidsOf(suspect, geometry), "x");
  const [down] = spacings(kidsOf(suspect, geometry), "y");
  if (!across || !down) return false;
  // Tell the direction by overlap, not by order, because a reversed row puts the second child first.
  const [first, second] = kidsOf(suspect, geometry).filter((kid) => !isOutOfFlow(kid.after));
  const back = (axis: Axis) => spacing(second!, first!, axis);
  const { before, after } = onSides(
    (side) => Math.max(across[side], back("x")[side]) > -1 && Math.max(down[side], back("y")[side]) < -1,
  );
  return before !== after;
}

const EVIDENCE: Record<Effect, (suspect: Suspect, geometry: Geometry) => Evidence> = {
  ink: () => "sure",
  shape: () => "sure",
  pointer: () => undefined,
  motion: () => undefined,

  paint({ pair, property, wrapper }, geometry) {
    if (property === "background-color") {
      const seen = wrapper ? geometry.kids(wrapper)[0] : pair;
      const { before, after } = onSides((side) => seen && backdropOf(seen[side]));
      // For the page itself, or an element lifted over other content, its ancestors do not tell what is behind it.
      return sure(!before || before !== after || isOutOfFlow(pair.after) || isPseudo(pair.after));
    }
    if (property.endsWith("-radius")) {
      return sure([pair.before, pair.after].some((node) => draws(node) || "overflow-x" in node.style));
    }
    return property === "z-index" ? "possible" : "sure";
  },

  font({ pair, property, values }) {
    if (!isText(pair.after) || property === "font-size") return "sure";
    const sameFirstFamily = property === "font-family" && values.before.split(",")[0] === values.after.split(",")[0];
    if (sameFirstFamily) return possible(wasResized(pair));
    // A monospaced or substituted face keeps its width in every weight.
    return wasResized(pair) ? "sure" : possible(!shifted(pair.before.box, pair.after.box));
  },

  flow({ pair, property, values }, geometry) {
    const isBlock = (node: TreeNode) => !isText(node) && node.style.display !== "inline" && geometry.pairOf(node);
    const block = geometry.pairOf([...lineage(pair.after)].find(isBlock) ?? pair.after) ?? pair;
    const content = isText(pair.after) ? pair : geometry.kids(pair.after)[0];
    if (property === "text-align") return content ? possible(changed(offset(content, block, "x"))) : "sure";
    if (property !== "line-height") return possible(wasResized(content ?? pair));
    const height = length(block, "y");
    const lines = (height.after - height.before) / (pixels(values.after) - pixels(values.before));
    if (lines > 0.9 && Math.abs(lines - Math.round(lines)) < 0.1) return "sure";
    return possible(changed(height) || (!!content && changed(offset(content, block, "y"))));
  },

  inset(suspect, geometry) {
    const { pair, property, values } = suspect;
    if (property.startsWith("border")) return "sure";
    if (suspect.wrapper) return aroundContent(suspect, geometry);
    const edge = edgeOf(property)!;
    const inside = geometry.inside(pair, edge);
    return inside ? judge(inside, values) : sure(draws(pair.after) || changed(length(pair, axisOf(edge))));
  },

  outset(suspect, geometry) {
    if (suspect.wrapper) return aroundContent(suspect, geometry);
    return judge(geometry.outside(suspect.pair, edgeOf(suspect.property)!), suspect.values);
  },

  gap(suspect, geometry) {
    const between = spacings(kidsOf(suspect, geometry), suspect.property === "row-gap" ? "y" : "x");
    const apart = between.filter(({ before, after }) => before > -1 && after > -1);
    return strongest(apart.map((distance) => judge(distance, suspect.values)));
  },

  size(suspect, geometry) {
    const { pair, property, values } = suspect;
    if (suspect.wrapper) return possible(kidsOf(suspect, geometry).some(wasResized));
    if (!/width|height/.test(property)) return possible(wasResized(pair));
    const size = length(pair, property.endsWith("width") ? "x" : "y");
    const held = pixels(values.before) > 0 && !differ(size.before, pixels(values.before));
    return held && changed(size) ? "sure" : judge(size, values);
  },

  place(suspect, geometry) {
    const { pair, property, values } = suspect;
    if (/^(transform|translate|rotate|scale)$/.test(property)) return "sure";
    const moved = suspect.wrapper ? kidsOf(suspect, geometry)[0] : pair;
    if (!moved) return undefined;
    const edge = edgeOf(property);
    if (edge)
      return judge(
        geometry.outside(moved, edge),
        onSides((side) => values[side].replace("auto", "0px")),
      );
    if (property === "position" && isOutOfFlow(pair.before) === isOutOfFlow(pair.after)) {
      const lifted = findWithin(moved.after, (node) => node !== moved.after && isOutOfFlow(node));
      const anchored = lifted && geometry.pairOf(lifted);
      return possible(!!anchored && AXES.some((axis) => changed(offset(anchored, moved, axis))));
    }
    const displaced = changed(geometry.outside(moved, "top")) || changed(geometry.outside(moved, "left"));
    return property === "position" ? sure(displaced || wasResized(moved)) : possible(displaced);
  },

  arrange(suspect, geometry) {
    const { pair, property, values } = suspect;
    if (property === "display" && (values.before === "none" || values.after === "none")) return "sure";
    if (/display|direction|wrap|columns/.test(property) && turned(suspect, geometry)) return "sure";
    return possible(rearranged(suspect, geometry) || (property === "display" && wasResized(pair)));
  },

  clip({ pair, property }) {
    if (property === "text-overflow") return sure(!!pair.before.spill?.x && !!pair.after.spill?.x);
    const axis = property === "overflow-x" ? "x" : "y";
    if (pair.before.spill?.[axis] || pair.after.spill?.[axis]) return "sure";
    return possible(wasResized(pair) || "border-top-left-radius" in pair.after.style);
  },
};

export function evidenceFor(effect: Effect, suspect: Suspect, geometry: Geometry): Evidence {
  const { before, after } = suspect.pair;
  if (effect !== "ink" && valueOf(before, "visibility") !== "visible" && !draws(after)) return undefined;
  // A placeholder takes its size from its field.
  if (after.tag === "::placeholder" && effect === "size") return undefined;
  // The box of a pseudo-element is not known.
  if (isPseudo(after) && effect !== "paint") return effect === "arrange" || effect === "clip" ? "possible" : "sure";
  return EVIDENCE[effect](suspect, geometry);
}
