// Decides whether a served declaration was in force on something in the picture, and if not, what would bring that
// about.
import { type Applied, cascadeAssuming, conditionsHold } from "../../explain/cascade/cascade.js";
import { type Assumed, canJudge, matches, requiredClass } from "../../explain/cascade/selectors.js";
import { settersOf } from "../../explain/cascade/shorthands.js";
import type { Observation } from "../../explain/observation.js";
import { PROPERTIES } from "../../explain/properties.js";
import type { Served } from "../../explain/served-rules.js";
import { isPseudo, isText, lineage, treeOf, type TreeNode } from "../../explain/tree.js";
import { FORCEABLE, type Forceable } from "../../model/look.js";
import { findEnvironment } from "./media.js";
import { bestOf, hidersOf, type Sighting, sightNode, unseen, type View, type Wish } from "./view.js";

const NEVER_IN_A_PICTURE = /::(-webkit-(scrollbar|resizer)|selection|-moz-|-ms-|view-transition)/;
/** Pseudo-elements that are painted with their element, and are not observed on their own. */
const PAINTED_WITH_ELEMENT = /::(?!before|after|placeholder)[\w-]+(\([^)]*\))?/g;
const FORCED = new RegExp(
  `(?<![\\\\:]|:not\\():(${Object.keys(FORCEABLE).join("|")})(-visible|-within)?(?![\\w-])`,
  "g",
);
/** Checking a few hundred matches is enough, even in a table of thousands of cells. */
const MOST_NODES = 200;

/** Returns undefined if the page has no element that the rule could apply to. */
export function sightServed(served: Served, view: View): Sighting | undefined {
  return bestOf(served.rule.selectors.flatMap((selector) => sightSelector(selector, served, view) ?? []));
}

function sightSelector(written: string, served: Served, view: View): Sighting | undefined {
  const selector = written.replace(PAINTED_WITH_ELEMENT, "").replace(/(^|[\s>+~])$/, "$1*");
  const forced = [...new Set(Array.from(selector.matchAll(FORCED), ([, name]) => name as Forceable))];
  const stateless = selector.replace(FORCED, ":is(*)");
  if (!canJudge(stateless)) return { status: "unknown" };
  const nodes = nodesMatching(view.observation, stateless);
  if (nodes.length === 0) return sightAbsent(selector, view);
  if (NEVER_IN_A_PICTURE.test(written)) return unseen("scrollbars and selections are never in a picture");

  const { rule } = served;
  const states: Assumed[] = view.hasStates ? ["none", "hover", "focus"] : ["none"];
  const isObserved = selector === written;
  const holds = conditionsHold(rule, view.observation);
  const wish = wishFor(view, conditionsOf(served, view), []);
  const sightings = function* () {
    for (const node of nodes.slice(0, MOST_NODES)) {
      const state = states.find((assumed) => matches(selector, node, assumed));
      if (state && holds) {
        yield sightInForce(node, served, view, state, isObserved);
        continue;
      }
      if (state) yield unseen(`it needs ${rule.conditions?.join(" and ")}`, wish);
      else
        yield unseen(
          `it needs :${forced.join(" and :")}`,
          wish && !view.look?.force ? { ...wish, force: forced } : undefined,
        );
    }
  };
  return bestOf(sightings());
}

function sightInForce(node: TreeNode, served: Served, view: View, state: Assumed, isObserved: boolean): Sighting {
  const { observation } = view;
  const { property, value } = served.declaration;
  const [resting, hovered] = [cascadeAssuming(observation, "none"), cascadeAssuming(observation, "hover")];
  const cascade = cascadeAssuming(observation, state);
  const revealing = view.hasStates ? { forced: state === "none" ? hovered : cascade, resting } : undefined;
  const placed = sightNode(node, view, revealing, property);
  if (placed.status === "unseen") return placed.wish ? placed : { ...placed, wish: wishToReveal(node, view) };
  if (!isObserved) return placed;

  const longhands = [...PROPERTIES.keys()].filter((name) => settersOf(name).has(property));
  const contests = (longhands.length > 0 ? longhands : [property]).map((name) => {
    const candidates = cascade.candidates(node, name);
    const rank = candidates.findIndex(({ declaration }) => declaration === served.declaration);
    return rank < 0 ? undefined : candidates.slice(0, rank);
  });
  if (contests.every((winners) => !winners)) return unseen(`it needs ${served.rule.conditions?.join(" and ")}`);
  if (!contests.some((winners) => winners?.length === 0)) {
    return bestOf(contests.flatMap((winners) => (winners ? sightLoser(served, winners, view) : [])))!;
  }

  // These properties act only while scrolling, so they need a window that is shorter than the page.
  const needsScrolling =
    (property === "position" && /sticky|fixed/.test(value)) ||
    (node.style.position === "sticky" && /^(top|bottom|inset)/.test(property));
  const isGrown = view.layoutHeight > view.viewport.height;
  const scrolls = isGrown || [...lineage(node.parent)].some(({ spill }) => spill?.y);
  if (!view.look?.scroll && ((needsScrolling && scrolls) || (/\d[sdl]?vh\b/.test(value) && isGrown))) {
    return unseen("it acts only in a window that scrolls", {
      scroll: { node, to: needsScrolling ? "middle" : "element" },
    });
  }
  return placed;
}

/** A declaration that loses only under a media query wins wherever that does not hold. */
function sightLoser(served: Served, winners: Applied[], view: View): Sighting {
  const unwanted = winners.map(({ rule }) => (rule?.conditions ?? []).filter((one) => one.startsWith("@media")));
  if (unwanted.some((conditions) => conditions.length === 0)) return { status: "overridden" };
  const wish = wishFor(view, conditionsOf(served, view), unwanted);
  return unseen(`a rule under ${unwanted[0]!.join(" and ")} overrides it`, wish);
}

/** The conditions that an environment must meet for a rule to apply. Only media queries can be changed. */
function conditionsOf({ rule }: Served, { observation }: View): string[] {
  const holdsAnyway = (one: string) =>
    !one.startsWith("@media") && conditionsHold({ ...rule, conditions: [one] }, observation);
  return (rule.conditions ?? []).filter((one) => !holdsAnyway(one));
}

function wishFor({ viewport, theme, look }: View, wanted: string[], unwanted: string[][]): Wish | undefined {
  const { width, height } = viewport;
  const found = findEnvironment({ width, height, theme, feature: look?.media }, wanted, unwanted);
  return found && { size: { width: found.width, height: found.height }, media: found.feature };
}

/** The element may have gone as time passed, or lie inside something hidden that a hover opens. */
function sightAbsent(selector: string, view: View): Sighting | undefined {
  const name = requiredClass(selector);
  if (!name) return undefined;
  if (view.vanished.includes(name) && !view.look) return unseen("its element goes away after a while", { early: true });
  const holder = treeOf(view.observation).find(({ hiddenClasses }) => hiddenClasses?.includes(name));
  return holder && unseen("its element is hidden", wishToReveal(holder, view));
}

function wishToReveal(node: TreeNode, view: View): Wish | undefined {
  if (view.look) return undefined;
  const classes = [...lineage(node)].flatMap(({ attributes }) => attributes?.class?.split(/\s+/) ?? []);
  if (classes.some((name) => view.vanished.includes(name))) return { early: true };

  const hiders = hidersOf(node);
  const resting = cascadeAssuming(view.observation, "none");
  const opens = (state: "hover" | "focus") =>
    hiders.every(
      ({ holder, name }) =>
        cascadeAssuming(view.observation, state).candidates(holder, name)[0]?.declaration !==
        resting.candidates(holder, name)[0]?.declaration,
    );
  const state = hiders.length > 0 ? (["hover", "focus"] as const).find(opens) : undefined;
  if (state) return { force: [state] };

  // What a media query hides at this width shows at another.
  const unwanted = hiders.map(({ holder, name }) => resting.candidates(holder, name)[0]?.rule?.conditions ?? []);
  return unwanted.length > 0 && unwanted.every((conditions) => conditions.length > 0)
    ? wishFor(view, [], unwanted)
    : undefined;
}

export function nodesMatching(observation: Observation, selector: string): TreeNode[] {
  const name = requiredClass(selector) ?? "";
  const classOf = (node: TreeNode) => (isPseudo(node) ? node.parent! : node).attributes?.class ?? "";
  return treeOf(observation).filter(
    (node) => !isText(node) && classOf(node).includes(name) && matches(selector, node, "none"),
  );
}
