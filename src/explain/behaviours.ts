// Finds edits that change an element's behaviour but no pixel: its cursor, pointer events, transition, animation or
// text truncation.
import { groupBy } from "../common/grouping.js";
import { overlap } from "../model/boxes.js";
import type { FileChange } from "../model/file-change.js";
import type { Box, Cause } from "../model/report.js";
import { onSides, otherSide, SIDES, type Sides } from "../model/sides.js";
import { cascadeAssuming } from "./cascade/cascade.js";
import { matches } from "./cascade/selectors.js";
import { type Blame, blame } from "./causes/blame.js";
import { draws } from "./causes/evidence.js";
import { excerptAt } from "./causes/excerpt.js";
import { measure } from "./causes/geometry.js";
import { causeKey } from "./causes/style-changes.js";
import { componentOf, describe } from "./describe.js";
import { matchNodes, type Pair } from "./match/match-nodes.js";
import type { Observation } from "./observation.js";
import { lacksTest, servedFor } from "./served-rules.js";
import { isElement, isText, lineage, treeOf, type TreeNode, valueOf } from "./tree.js";

interface Difference {
  pair: Pair;
  property: string;
  values: Sides<string>;
}

/** @param picture The part of the viewport that the image shows, in CSS pixels like the boxes. */
export function behaviourChanges(sides: Sides<Observation>, picture: Box, changes: readonly FileChange[]): Cause[] {
  if (!sides.before.hasBehaviours || !sides.after.hasBehaviours) return [];
  const matching = matchNodes(sides.before, sides.after);
  const readers = onSides((side) => behaviourReader(sides[side]));
  const differences = matching.pairs
    .filter((pair) => SIDES.every((side) => pair[side].shown && overlap(picture, pair[side].box)))
    .flatMap((pair): Difference[] => {
      const { before, after } = onSides((side) => readers[side](pair[side]));
      return Object.keys(after)
        .filter((property) => property in before && before[property] !== after[property])
        .map((property) => ({ pair, property, values: { before: before[property]!, after: after[property]! } }));
    });
  if (differences.length === 0) return [];

  const geometry = measure(matching);
  const blamed = differences.flatMap((difference) => {
    const assumed = difference.property === "cursor" ? "hover" : "none";
    const context = onSides((side) => ({
      side,
      changes,
      observation: sides[side],
      cascade: cascadeAssuming(sides[side], assumed),
    }));
    const named = difference.property === "text-overflow" ? nameTruncation(difference) : difference;
    const found = blame({ ...named, effect: "pointer", evidence: "sure" }, context, geometry);
    const hasOtherSteps = named.property === "animation" && SIDES.every((side) => named.values[side].includes("{"));
    return found && !found.scripted && (found.edited || hasOtherSteps || comesFromOtherCode(found, sides))
      ? { ...named, ...found }
      : [];
  });
  const groups = groupBy(blamed, ({ property, values, source }) => causeKey({ property, ...values, source }));
  return [...groups.values()].map((group): Cause => {
    const [{ node, property, values, source }] = group;
    const nodes = [...new Set(group.map((one) => one.node))];
    return {
      kind: "style",
      element: describe(node, source?.file),
      component: componentOf(node, source?.file),
      count: nodes.length,
      property,
      ...values,
      beforeToken: null,
      afterToken: null,
      source,
      diff: excerptAt(source, changes),
      boxes: nodes.slice(0, 50).map(({ box }) => box),
      regions: [],
      notes: [TRUNCATING.includes(property) ? "shows only with a longer text" : "changes no pixel"],
      probablyIntended: false,
    };
  });
}

/**
 * Whether the difference comes from a rule that only one side has. A class that a script toggles could be noise
 * instead.
 */
function comesFromOtherCode({ trails }: Blame, sides: Sides<Observation>): boolean {
  return SIDES.some((side) =>
    trails[side].steps.some(
      ({ rule, declaration }) => rule && lacksTest(sides[otherSide(side)], declaration.property)({ rule, declaration }),
    ),
  );
}

/** Returns a function that reads a node's behaviours in a normal form. */
function behaviourReader(observation: Observation): (node: TreeNode) => Record<string, string> {
  const keyframes: Record<string, string> = Object.assign({}, ...observation.sheets.map((sheet) => sheet.keyframes));
  const onHover = servedFor(observation, "cursor").flatMap(({ rule }) =>
    rule.selectors.filter((one) => one.includes(":hover")),
  );

  const hovered = new Set(
    treeOf(observation).filter((node) => onHover.some((selector) => matches(selector, node, "hover"))),
  );

  /** A cursor shows only under the pointer, so one that is set on :hover is the same as one that is always set. */
  const cursorOf = (node: TreeNode): string => {
    const own = valueOf(node, "cursor");
    if (![...lineage(node)].some((one) => hovered.has(one))) return own;
    const winner = hovered.has(node) ? cascadeAssuming(observation, "hover").candidates(node, "cursor")[0] : undefined;
    if (winner && /^[a-z-]+$/.test(winner.declaration.value) && winner.declaration.value !== "inherit")
      return winner.declaration.value;
    const inherits = node.parent && own === valueOf(node.parent, "cursor");
    return inherits && !cascadeAssuming(observation, "none").candidates(node, "cursor")[0]
      ? cursorOf(node.parent!)
      : own;
  };

  return (node) => {
    const behaviours: Record<string, string> = {};
    if (draws(node)) {
      const cursor = cursorOf(node);
      behaviours.cursor = cursor === "auto" ? (isText(node) ? "text" : "default") : cursor;
      behaviours["pointer-events"] = valueOf(node, "pointer-events").replace(/^(all|visiblepainted)$/i, "auto");
    }
    if (isText(node)) behaviours["text-overflow"] = truncates(blockAround(node)) ? "ellipsis" : "clip";
    else {
      // A transition of zero duration is the same as none.
      behaviours.transition = /\d*[1-9][\d.]*m?s\b/.test(valueOf(node, "transition"))
        ? valueOf(node, "transition")
        : "none";
      // A migration renames animations, so compare their steps and not their names.
      behaviours.animation = valueOf(node, "animation").replace(/[\w-]+(?=,|$)/g, (name) =>
        Object.hasOwn(keyframes, name) ? keyframes[name]! : name,
      );
    }
    return behaviours;
  };
}

const TRUNCATING = ["text-overflow", "white-space", "overflow-x"];

function blockAround(text: TreeNode): TreeNode {
  return (
    [...lineage(text)].find((node) => isElement(node) && !/^(inline|contents)$/.test(node.style.display ?? "")) ?? text
  );
}

function truncates(block: TreeNode): boolean {
  const isOneLine = /nowrap|^pre$/.test(valueOf(block, "white-space"));
  return isOneLine && block.style["text-overflow"] === "ellipsis" && !/flex|grid/.test(block.style.display ?? "");
}

/** An ellipsis needs three properties. This names the one that was added or removed. */
function nameTruncation({ pair: text, values }: Difference): Difference {
  const pair = onSides((side) => blockAround(text[side]));
  const differs = (name: string) => valueOf(pair.before, name) !== valueOf(pair.after, name);
  const property = ["overflow-x", "white-space"].find(differs);
  return property
    ? { pair, property, values: onSides((side) => valueOf(pair[side], property)) }
    : { pair, property: "text-overflow", values };
}
