// Chooses, from the declarations behind a value on the two sides, the one that the developer should look at.
import type { Source } from "../../model/report.js";
import { onSides, type Side, type Sides } from "../../model/sides.js";
import type { Applied, Cascade } from "../cascade/cascade.js";
import { type Trail, trailOf } from "../cascade/trail.js";
import { isInherited } from "../properties.js";
import { lineage, sameInEm, type TreeNode } from "../tree.js";
import { locateInDiff } from "./diff-location.js";
import { editedFile } from "./edits.js";
import type { Geometry } from "./geometry.js";
import { locateEditedTag, locateProp, type Place, type SideContext } from "./jsx-location.js";
import { shownValue, type StyleDifference } from "./style-differences.js";

export interface Blame {
  /** The element on which the declaration stands, or stood. */
  node: TreeNode;
  trails: Sides<Trail>;
  source: Source | null;
  /** The source is a line that the change touched. */
  edited: boolean;
  /** A script sets the value, so it may differ between two loads of the same code. */
  scripted: boolean;
  /** It takes a :hover or :focus rule, on either side. */
  stateful: boolean;
  notes: string[];
}

export type BlameContext = Sides<SideContext & { cascade: Cascade }>;

const STATE = /:(hover|focus|active)/;
const RELATIVE_UNIT = /\d(em|ch|lh|[sdl]?v(h|w|min|max)|cq\w+)\b/;

const isInline = (step: Applied) => !step.rule || step.rule.fromProps === true;
const spelling = ({ declaration }: Applied) => `${declaration.property}:${declaration.value.replace(/\s/g, "")}`;

/** How much it takes for a rule to apply: a state, a media query, a theme. */
function narrowness(step: Applied | undefined): number {
  const selector = step?.selector ?? "";
  return (
    Number(STATE.test(selector)) + Number(selector.includes("color-scheme")) + (step?.rule?.conditions?.length ?? 0)
  );
}

export function sourceAt({ file, line }: Place, side: Side): Source {
  return side === "before" ? { file, line, side } : { file, line };
}

function placeOf(step: Applied, context: SideContext): Place | undefined {
  const { file, line, property } = step.declaration;
  if (isInline(step)) return locateProp(step.node, property, context);
  if (!file || !line) return locateInDiff(step.declaration, context);
  return {
    file,
    line,
    edited: editedFile(context.changes, file, context.side)?.isEdited(line) ?? false,
    constant: true,
  };
}

/** Undefined when the same declaration is behind both sides, and its value only follows something else. */
export function blame(difference: StyleDifference, context: BlameContext, geometry: Geometry): Blame | undefined {
  const { pair, wrapper, property } = difference;
  const trails = onSides((side): Trail => {
    if (!wrapper || pair[side] === wrapper) return trailOf(context[side].cascade, pair[side], property);
    return { setter: wrapper, steps: [], written: "", token: null, missing: null };
  });
  // The browser's own rules, such as a heading's margins, are in em too, and leave no trail.
  const isRelative =
    RELATIVE_UNIT.test(trails.after.written) ||
    (property !== "font-size" && sameInEm(pair.before, pair.after, property));
  if (trails.before.written === trails.after.written && isRelative) return undefined;

  // The steps that only one side has, where they stand.
  const own = onSides((side) => {
    const shared = new Set(trails[side === "before" ? "after" : "before"].steps.map(spelling));
    return trails[side].steps
      .filter((step) => !shared.has(spelling(step)))
      .map((step) => ({ step, place: placeOf(step, context[side]) }));
  });
  const rivals = onSides((side) => context[side].cascade.candidates(trails[side].setter, property).slice(1));
  const winners = onSides((side) => trails[side].steps[0]);
  const climbed = onSides((side) => {
    const passed = [...lineage(pair[side])].filter((node) => node.index > trails[side].setter.index);
    return isInherited(property) ? passed.filter(geometry.pairOf).length : 0;
  });

  // What wins now is not the cause if it was there all along, and only won because another declaration went.
  const formerly = geometry.pairOf(trails.after.setter)?.before;
  const uncovered =
    (climbed.before < climbed.after && formerly && shownValue(formerly, property) === difference.values.after) ||
    narrowness(winners.before) > narrowness(winners.after) ||
    rivals.before.some((rival) => winners.after && !isInline(rival) && spelling(rival) === spelling(winners.after));
  const order: Side[] = uncovered && !trails.after.missing ? ["before", "after"] : ["after", "before"];
  const first = (wanted: (place: Place, side: Side) => boolean, sides = order) =>
    sides
      .flatMap((side) => own[side].flatMap(({ place }) => (place && wanted(place, side) ? [{ place, side }] : [])))
      .at(0);
  const onAfter = (place: Place | undefined) => place && { place, side: "after" as const };

  // A declaration that was carried over, and now loses to one that was not touched.
  const loser = rivals.after.find((rival) => winners.before && spelling(rival) === spelling(winners.before));
  const outranked = loser && !first((place) => place.edited, ["after"]) ? placeOf(loser, context.after) : undefined;
  const scripted = own.after.some(
    ({ step, place }) => isInline(step) && !place?.constant && (place || !step.declaration.property.startsWith("--")),
  );

  const chosen =
    onAfter(outranked?.edited ? outranked : undefined) ??
    first((place) => place.edited) ??
    first((place, side) => editedFile(context[side].changes, place.file, side) !== undefined) ??
    onAfter(scripted || wrapper === pair.before ? undefined : locateEditedTag(trails.after.setter, context.after)) ??
    first(() => true);

  const notes = [];
  if (trails.after.missing && trails.after.missing !== trails.before.missing) {
    notes.push(`${trails.after.missing} is not defined`);
  }
  if (outranked?.edited) notes.push(`overridden by ${winners.after?.selector ?? "an inline style"}`);

  const setter = climbed.before < climbed.after ? trails.before.setter : trails.after.setter;
  return {
    node: geometry.pairOf(setter)?.after ?? setter,
    trails,
    source: chosen ? sourceAt(chosen.place, chosen.side) : null,
    edited: chosen?.place.edited ?? false,
    scripted,
    stateful: [...own.before, ...own.after].some(({ step }) => STATE.test(step.selector ?? "")),
    notes,
  };
}
