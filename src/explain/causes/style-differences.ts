// Compares the computed styles of paired nodes, and says of each difference whether it can be seen.
import { onSides } from "../../model/sides.js";
import { withHexColours } from "../colour.js";
import type { Matching, Pair } from "../match/match-nodes.js";
import type { Style } from "../observation.js";
import { type Effect, isColour, isInherited, PROPERTIES } from "../properties.js";
import { isElement, isField, isText, sameInEm, type TreeNode, valueOf } from "../tree.js";
import { type Evidence, evidenceFor, type Suspect, turned } from "./evidence.js";
import type { Geometry } from "./geometry.js";

export interface StyleDifference extends Suspect {
  effect: Effect;
  evidence: Evidence;
}

/** Longhands that are written as one property, such as the four paddings. */
export function familyOf(property: string): string {
  if (property.endsWith("-radius")) return "border-radius";
  if (property.endsWith("-gap")) return "gap";
  return (
    /^(padding|margin|border|outline|text-decoration|overflow(?=-[xy])|flex(?=-(?:grow|shrink|basis)))-/.exec(
      property,
    )?.[1] ?? property
  );
}

/** The value of a longhand, in one spelling. */
export function shownValue(node: TreeNode, property: string): string {
  const value = valueOf(node, property);
  if (property === "text-align") return value.replace("-webkit-", "").replace("start", "left").replace("end", "right");
  return withHexColours(value).replace(/\d+\.\d{3,}(?=px)/g, (number) => String(Number(Number(number).toFixed(2))));
}

/** Treats a flex box's defaults as unset, because `Stack` and `Group` spell them out. */
function meaningOf(node: TreeNode, property: string): string {
  const value = shownValue(node, property);
  if (property === "align-items") return value.replace("normal", "stretch").replace("flex-", "");
  return property === "justify-content" ? value.replace("normal", "flex-start") : value;
}

export function styleDifferences(matching: Matching, geometry: Geometry): StyleDifference[] {
  const known = new Map<Style, Map<Style, string[]>>();
  function differing({ before, after }: Pair): string[] {
    const byAfter = known.get(before.style) ?? new Map<Style, string[]>();
    known.set(before.style, byAfter);
    if (!byAfter.has(after.style)) {
      const differs = (name: string) =>
        before.style[name] !== after.style[name] && meaningOf(before, name) !== meaningOf(after, name);
      byAfter.set(after.style, [...PROPERTIES.keys()].filter(differs));
    }
    return byAfter.get(after.style)!;
  }

  const subjects: Pick<Suspect, "pair" | "wrapper">[] = matching.pairs.map((pair) => ({ pair }));
  for (const side of ["before", "after"] as const) {
    for (const wrapper of matching.trees[side]) {
      if (matching.partner.has(wrapper) || geometry.kids(wrapper).length === 0) continue;
      const standIn = { ...wrapper, style: {}, spill: undefined };
      subjects.push({ wrapper, pair: { before: standIn, after: standIn, [side]: wrapper } });
    }
  }

  return subjects.flatMap(({ pair, wrapper }) => {
    if (!pair.before.shown && !pair.after.shown) return [];
    let names = differing(pair).filter((name) => matters(pair, name, wrapper !== undefined));
    const hider = ["display", "opacity"].find((name) => names.includes(name) && hides(pair, name));
    if (hider) names = [hider];
    else if (pair.before.shown !== pair.after.shown) return [];

    const found = [...new Set(names.map((name) => (followsColour(pair, name) ? "color" : name)))].flatMap(
      (property) => {
        const suspect = { pair, wrapper, property, values: onSides((side) => shownValue(pair[side], property)) };
        const { effect } = PROPERTIES.get(property)!;
        const evidence = evidenceFor(effect, suspect, geometry);
        // Properties that never change a pixel are reported by `behaviourChanges` instead.
        return evidence || !(wrapper || effect === "pointer" || effect === "motion")
          ? [{ ...suspect, effect, evidence }]
          : [];
      },
    );
    // When a row becomes a column, its gap and alignment change meaning too. Report only the change of direction.
    const turn = found.find((one) => one.effect === "arrange" && one.evidence === "sure" && turned(one, geometry));
    if (!turn) return found;
    const direction = found.find(({ property }) => property === "flex-direction");
    const named = direction && /flex/.test(valueOf(pair.after, "display")) ? direction : turn;
    return found.filter((one) => one === named || (one.effect !== "arrange" && one.effect !== "gap"));
  });
}

function hides(pair: Pair, name: string): boolean {
  return [pair.before, pair.after].some((node) => node.style[name] === (name === "display" ? "none" : "0"));
}

/** An inherited value matters only where it is drawn. It is traced back from there to where it is set. */
function matters(pair: Pair, name: string, isWrapper: boolean): boolean {
  const { after } = pair;
  const { effect } = PROPERTIES.get(name)!;
  if (!isInherited(name)) return !isText(after);
  if (isWrapper) return false;
  if (name === "visibility") return true;
  if (valueOf(after, "visibility") !== "visible") return false;
  if (effect === "shape") return after.inSvg && after.tag !== "g" && (isText(after) || after.children.length === 0);
  if (name === "color" && after.inSvg) return false;
  if (name === "line-height" && sameInEm(pair.before, after, name)) return false;
  if (!isElement(after) || isField(after)) return true;
  return (
    effect === "flow" && after.children.some((child) => isElement(child) && child.style.display?.startsWith("inline"))
  );
}

/** A border or an icon in `currentColor`. */
function followsColour({ before, after }: Pair, name: string): boolean {
  if (!isColour(name) || name === "background-color") return false;
  return [before, after].every((node) => valueOf(node, name) === valueOf(node, "color"));
}
