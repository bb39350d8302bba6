// Chooses, from the declarations behind a value on the two sides, the one that the developer should look at.
import type { Source } from "../../model/report.js";
import { onSides, otherSide, type Side, type Sides } from "../../model/sides.js";
import type { Applied, Cascade } from "../cascade/cascade.js";
import { follow, type Trail, trailOf } from "../cascade/trail.js";
import { classesIn } from "../cascade/selectors.js";
import { isInherited } from "../properties.js";
import { lacksTest } from "../served-rules.js";
import { isPseudo, lineage, sameInEm, type TreeNode } from "../tree.js";
import { locateClassInDiff, locateInDiff, locatePropInDiff } from "./diff-location.js";
import { editedFile } from "./edits.js";
import type { Geometry } from "./geometry.js";
import { locateEditedTag, locateProp, type Place, type SideContext, sitesOf } from "./jsx-location.js";
import { shownValue, type StyleDifference } from "./style-differences.js";

export interface Blame {
  /** The element that the declaration applies to, or applied to. */
  node: TreeNode;
  trails: Sides<Trail>;
  source: Source | null;
  /** True if the source is a line that the change touched. */
  edited: boolean;
  /** The old declaration that it replaced, if the change touched that too. */
  replaced: Source | undefined;
  /** True if both sides declare this same property on edited lines, with different values. */
  altered: boolean;
  /** A script sets the value, so it may differ between two loads of the same code. */
  scripted: boolean;
  /** True if a :hover or :focus rule is involved on either side. */
  stateful: boolean;
  notes: string[];
}

export type BlameContext = Sides<SideContext & { cascade: Cascade }>;

const STATE = /:(hover|focus|active)/;
const RELATIVE_UNIT = /\d(em|ch|lh|[sdl]?v(h|w|min|max)|cq\w+)\b/;

const isInline = (step: Applied) => !step.rule || step.rule.fromProps === true;
const spelling = ({ declaration }: Applied) => `${declaration.property}:${declaration.value.replace(/\s/g, "")}`;

/** Counts the conditions that a rule needs in order to apply: a state, a media query, a theme. */
function narrowness(step: Applied | undefined): number {
  const selector = step?.selector ?? "";
  return (
    Number(STATE.test(selector)) + Number(selector.includes("color-scheme")) + (step?.rule?.conditions?.length ?? 0)
  );
}

export function sourceAt({ file, line }: Place, side: Side): Source {
  return side === "before" ? { file, line, side } : { file, line };
}

function placeOf(step: Applied, side: Side, contexts: BlameContext, geometry: Geometry): Place | undefined {
  const { node, rule, declaration, selector = "" } = step;
  const context = contexts[side];
  if (isInline(step)) {
    const inTag = locateProp(node, declaration.property, context);
    return inTag ?? (sitesOf(node).length === 0 ? locatePropInDiff(step, context) : undefined);
  }
  const { file, line } = declaration;
  const edited = Boolean(file && line && editedFile(context.changes, file, side)?.isEdited(line));
  if (edited) return { file: file!, line: line!, edited, constant: true };

  // The rule did not change, so the edit may be that the element gained its class.
  const host = isPseudo(node) ? node.parent! : node;
  const classesOf = (one: TreeNode | undefined) => one?.attributes?.class?.split(/\s+/) ?? [];
  const shared = classesOf(geometry.pairOf(host)?.[otherSide(side)]);
  const swapped = classesIn(selector).find((name) => classesOf(host).includes(name) && !shared.includes(name));
  const byClass = swapped && locateClassInDiff(swapped, host, context);
  if (byClass) return byClass;
  if (file && line) return { file, line, edited, constant: true };
  const isOwn = lacksTest(contexts[otherSide(side)].observation, declaration.property)({ rule: rule!, declaration });
  return isOwn ? locateInDiff(step, context) : undefined;
}

/** Such as `the c prop (Card.tsx:12)`, or `.root[data-size="md"] (Text.module.css:8)`. */
function nameOfWinner(step: Applied, place: Place | undefined): string {
  const label = /^\.\w+-[\da-z]{4,8}-(?:[\w-]*-)?([A-Za-z]\w*)$/.exec(step.selector ?? "")?.[1];
  const selector = step.selector?.replace(/\.[\w-]+-module__(\w+?)___[\w-]+/g, ".$1");
  const inline = place?.prop ? `the ${place.prop} prop` : "an inline style";
  const name = isInline(step) ? inline : label ? `Emotion's ${label}` : selector;
  return place ? `${name} (${place.file.replace(/.*\//, "")}:${place.line})` : name!;
}

/** Returns undefined if both sides have the same declaration, and its value changed only because something else did. */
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
  // A pseudo-element has no Typed OM, so its lengths are the outcome of layout.
  const isLaidOut =
    isPseudo(pair.after) && /width|height|margin|padding|top|right|bottom|left|transform|basis/.test(property);
  if (trails.before.written === trails.after.written && (isRelative || isLaidOut)) return undefined;
  const locate = (step: Applied, side: Side) => placeOf(step, side, context, geometry);

  // The declarations that only one side has, with their source lines.
  const own = onSides((side) => {
    const shared = new Set(trails[side === "before" ? "after" : "before"].steps.map(spelling));
    return trails[side].steps
      .filter((step) => !shared.has(spelling(step)))
      .map((step) => ({ step, place: locate(step, side) }));
  });
  const rivals = onSides((side) => context[side].cascade.candidates(trails[side].setter, property).slice(1));
  const winners = onSides((side) => trails[side].steps[0]);
  const climbed = onSides((side) => {
    const passed = [...lineage(pair[side])].filter((node) => node.index > trails[side].setter.index);
    return isInherited(property) ? passed.filter(geometry.pairOf).length : 0;
  });

  // The new winner is not the cause if it was always there, and wins only because another declaration was removed.
  const formerly = geometry.pairOf(trails.after.setter)?.before;
  const uncovered =
    (climbed.before < climbed.after && formerly && shownValue(formerly, property) === difference.values.after) ||
    narrowness(winners.before) > narrowness(winners.after) ||
    rivals.before.some(
      (rival) =>
        winners.after &&
        !isInline(rival) &&
        spelling(rival) === spelling(winners.after) &&
        narrowness(rival) >= narrowness(winners.after),
    );
  const order: Side[] = uncovered && !trails.after.missing ? ["before", "after"] : ["after", "before"];
  const first = (wanted: (place: Place, side: Side) => boolean, sides = order) =>
    sides
      .flatMap((side) => own[side].flatMap(({ place }) => (place && wanted(place, side) ? [{ place, side }] : [])))
      .at(0);
  const onAfter = (place: Place | undefined) => place && { place, side: "after" as const };

  // Look for a new declaration that loses: to an untouched rule, or, if it is a state or media rule, to an inline
  // style.
  const winning = winners.after && locate(winners.after, "after");
  const hasNewWinner = winners.after && (!winners.before || spelling(winners.before) !== spelling(winners.after));
  const outranked = (hasNewWinner ? rivals.after : [])
    .filter((rival) => !own.after.some(({ place }) => place?.edited) || wouldHaveKept(rival))
    .map((rival) => locate(rival, "after"))
    .find((place) => place?.edited);
  function wouldHaveKept(rival: Applied): boolean {
    const isSameValue = follow(context.after.cascade, rival, property).written === trails.before.written;
    return (
      (isInline(winners.after!) && narrowness(rival) > 0) ||
      (isSameValue && narrowness(winners.after) <= narrowness(rival))
    );
  }
  const scripted = own.after.some(
    ({ step, place }) => isInline(step) && !place?.constant && (place || !step.declaration.property.startsWith("--")),
  );

  const chosen =
    onAfter(outranked) ??
    first((place) => place.edited) ??
    first((place, side) => editedFile(context[side].changes, place.file, side) !== undefined) ??
    onAfter(scripted || wrapper === pair.before ? undefined : locateEditedTag(trails.after.setter, context.after)) ??
    first(() => true);

  const notes = [];
  if (trails.after.missing && trails.after.missing !== trails.before.missing) {
    notes.push(`${trails.after.missing} is not defined`);
  }
  if (outranked) notes.push(`overridden by ${nameOfWinner(winners.after!, winning)}`);
  const [old, now] = [own.before, own.after].map((steps) => steps.find(({ place }) => place?.edited));

  const setter = climbed.before < climbed.after ? trails.before.setter : trails.after.setter;
  return {
    node: geometry.pairOf(setter)?.after ?? setter,
    trails,
    source: chosen ? sourceAt(chosen.place, chosen.side) : null,
    edited: chosen?.place.edited ?? false,
    replaced: old && chosen?.side === "after" ? sourceAt(old.place!, "before") : undefined,
    altered: old !== undefined && old.step.declaration.property === now?.step.declaration.property,
    scripted,
    stateful: [...own.before, ...own.after].some(({ step }) => STATE.test(step.selector ?? "")),
    notes,
  };
}
