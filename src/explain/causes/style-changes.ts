// Turns visible style differences into causes: finds their declarations, drops consequences, and groups the rest. It
// reads no pixels.
import { groupBy } from "../../common/grouping.js";
import type { FileChange } from "../../model/file-change.js";
import type { Cause } from "../../model/report.js";
import { onSides, type Sides } from "../../model/sides.js";
import { MOST_SNAP_PX } from "../../model/snaps.js";
import { createCascade } from "../cascade/cascade.js";
import { type Matching, matchNodes, type Pair } from "../match/match-nodes.js";
import type { Observation } from "../observation.js";
import { type Effect, isColour, pixels } from "../properties.js";
import { isElement, lineage, type TreeNode } from "../tree.js";
import { type Blame, blame } from "./blame.js";
import { inResizedBox } from "./consequences.js";
import { changed, type Geometry, isOutOfFlow, length, measure } from "./geometry.js";
import { type Named, nameFamily } from "./name-family.js";
import { familyOf, type StyleDifference, styleDifferences } from "./style-differences.js";

/** One family of properties that changed on one node. */
export interface Instance extends Named, Blame {
  pair: Pair;
  longhands: StyleDifference[];
  sure: boolean;
  /** False if nothing in the boxes shows that it did anything. */
  hasEffect: boolean;
  tokens: Sides<string | null>;
  /** Whether it can move other boxes. */
  moves: boolean;
  /** The length moved 2px or less, onto a token. */
  snapped: boolean;
}

export interface Analysis {
  matching: Matching;
  geometry: Geometry;
  /** Instances that share a property, its values and a source. */
  groups: Instance[][];
  /** Differences that a script made in answer to another change, as when a chart fits itself to its card. */
  followers: Instance[];
}

const PAINT_ONLY: Effect[] = ["ink", "shape", "paint"];

const analyses = new WeakMap<Matching, Analysis>();

export function analyse(sides: Sides<Observation>, state: string, changes: readonly FileChange[]): Analysis {
  const matching = matchNodes(sides.before, sides.after);
  if (analyses.has(matching)) return analyses.get(matching)!;
  const geometry = measure(matching);
  const context = onSides((side) => ({
    side,
    changes,
    observation: sides[side],
    cascade: createCascade(sides[side], state),
  }));

  const byNode = groupBy(styleDifferences(matching, geometry), ({ pair }) => pair);
  const all = [...byNode.values()]
    .flatMap((differences) => [...groupBy(differences, ({ property }) => familyOf(property)).values()])
    .flatMap((differences): Instance[] => {
      // A difference with no visible effect counts only if an edit gave the same property another value.
      const blamed = differences.flatMap((difference) => {
        const found = difference.evidence || changes.length > 0 ? blame(difference, context, geometry) : undefined;
        return found && (difference.evidence || found.altered) ? [{ difference, found }] : [];
      });
      const longhands = blamed.map(({ difference }) => difference);
      const main =
        blamed.find(({ difference, found }) => difference.evidence === "sure" && found.edited) ??
        blamed.find(({ difference }) => difference.evidence) ??
        blamed[0];
      if (!main) return [];
      const { pair, property } = main.difference;
      const byColourFirst = blamed.toSorted(
        (a, b) => +isColour(b.difference.property) - +isColour(a.difference.property),
      );
      return [
        {
          ...nameFamily(pair, property),
          ...main.found,
          pair,
          longhands,
          sure: longhands.some(({ evidence }) => evidence === "sure"),
          hasEffect: longhands.some(({ evidence }) => evidence),
          tokens: onSides((side) => byColourFirst.map(({ found }) => found.trails[side].token).find(Boolean) ?? null),
          moves: longhands.some(({ effect }) => !PAINT_ONLY.includes(effect)),
          snapped: blamed.every(({ difference, found }) => isSnap(difference, found)),
        },
      ];
    });

  const isFollower = followerTest(all, geometry);
  const followers = all.filter(isFollower);
  const leaders = all.filter((instance) => !isFollower(instance));
  const isEcho = echoTest(leaders, geometry);
  const groups = groupBy(
    leaders.filter((instance) => instance.scripted || isDeliberate(instance, geometry) || !isEcho(instance)),
    ({ property, values, source }) => causeKey({ property, ...values, source }),
  );
  const analysis = { matching, geometry, followers, groups: [...groups.values()] };
  analyses.set(matching, analysis);
  return analysis;
}

/** A key that is equal for a group and for the cause that reports it. */
export function causeKey({ property, before, after, source }: Pick<Cause, "property" | "before" | "after" | "source">) {
  return JSON.stringify([property, before, after, source?.file, source?.line, source?.side]);
}

function isSnap({ values }: StyleDifference, { trails }: Blame): boolean {
  const moved = Math.abs(pixels(values.after) - pixels(values.before));
  return moved <= MOST_SNAP_PX && pixels(values.before) > 0 && trails.after.token !== null && !trails.before.token;
}

const boxOf = (node: TreeNode) => (isElement(node) ? node : node.parent!);

/** Returns a test of whether one of these layout changes can affect a node. */
function reachTest(instances: Instance[], geometry: Geometry): (node: TreeNode) => boolean {
  const reaches = new Set(
    instances
      .filter(({ moves, hasEffect }) => moves && hasEffect)
      .map(({ pair, longhands }) => geometry.reach(longhands[0]!.wrapper ?? pair.after)),
  );
  return (node) => [...lineage(node)].some((outer) => reaches.has(outer));
}

function followerTest(all: Instance[], geometry: Geometry): (instance: Instance) => boolean {
  const isReached = reachTest(
    all.filter(({ edited }) => edited),
    geometry,
  );
  return ({ pair: { after }, edited, scripted, moves }) =>
    !edited &&
    (after.inSvg || (moves && (scripted || after.tag === "svg"))) &&
    isReached(after) &&
    (inResizedBox(after, geometry) || isOutOfFlow(after));
}

/**
 * Whether an edit is always a cause, and never a side effect of another. That is a property with a new value, or one
 * added or removed while the element's layout mode stayed. Margins and gaps are judged by the boxes, since one often
 * replaces the other.
 */
function isDeliberate({ edited, altered, pair, longhands }: Instance, geometry: Geometry): boolean {
  const outer = pair.after.parent && geometry.pairOf(pair.after.parent);
  const isLaidOutAlike = ({ before, after }: Pair) => before.style.display === after.style.display;
  const keepsLayout =
    !longhands[0]!.wrapper &&
    isLaidOutAlike(pair) &&
    !!outer &&
    outer.before === pair.before.parent &&
    isLaidOutAlike(outer);
  return (
    edited &&
    (altered ||
      (keepsLayout && longhands.every(({ effect }) => effect === "arrange" || effect === "place" || effect === "size")))
  );
}

/** Returns a test that drops a difference with a "possible" effect, if a "sure" difference explains that effect. */
function echoTest(all: Instance[], geometry: Geometry): (instance: Instance) => boolean {
  const sure = all.filter((instance) => instance.sure && instance.moves);
  const isReached = reachTest(sure, geometry);
  const afterNode = (node: TreeNode) => (geometry.pairOf(node) ?? geometry.around(node))?.after ?? node;
  const subjectOf = ({ pair, longhands }: Instance) => afterNode(boxOf(longhands[0]!.wrapper ?? pair.after));
  const subjects = new Set(sure.map(subjectOf));
  const holders = new Set([...subjects].flatMap((node) => [...lineage(node)]));

  return (instance) => {
    if (instance.sure) return false;
    const node = subjectOf(instance);
    const outer = geometry.around(node)?.after ?? node;
    const placed = instance.longhands.some(({ effect }) => effect === "place" || effect === "outset");
    if (holders.has(placed ? outer : node) || subjects.has(outer)) return true;
    const pair = geometry.pairOf(node);
    return !!pair && isReached(node) && (changed(length(pair, "x")) || changed(length(pair, "y")));
  };
}
