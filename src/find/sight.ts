// Which parts of a target one look shows, or would show after a scroll, a resize or a hover.
import { squeezed } from "../common/css-words.js";
import { type Served, servedFor } from "../explain/served-rules.js";
import { treeOf } from "../explain/tree.js";
import { NO_ELEMENT } from "../model/account.js";
import type { ComponentPart, DeclarationPart, Part } from "../verdict/account/parts.js";
import { sightPart } from "../verdict/account/sight-part.js";
import { nodesMatching, sightServed } from "../verdict/account/sight-rule.js";
import type { Sighting, View } from "../verdict/account/view.js";

const isWithinReach = (sighting: Sighting | undefined) =>
  sighting?.status === "unseen"
    ? sighting.wish !== undefined && sighting.reason !== NO_ELEMENT
    : sighting !== undefined && sighting.status !== "unknown";

/** The ways in which a selector asks for the dark theme. */
const DARK_SELECTOR = /\.(dark|dark-mode|dark-theme|theme-dark)(?![\w\\-])|\[data-[\w-]+=["']?dark["']?\]/g;

/** @param mayBeHere True if the page renders a file that uses the part, or if its files are unknown. */
export function isInSight(part: Part, all: Part[], view: View, mayBeHere: boolean): boolean {
  if (isWithinReach(sightPart(part, all, view))) return true;
  if (part.kind === "component") return isMountedByName(part, view);
  if (part.kind !== "declaration") return false;
  return servedFor(view.observation, part.property)
    .filter((served) => mayBe(served, part, mayBeHere))
    .some((served) => isWithinReach(sightServed(served, view)) || showsInDark(served, view));
}

/** Matches by component name, the only clue if React gives no lines and the edited tags have no classes. */
function isMountedByName({ text: name, classes }: ComponentPart, { observation }: View): boolean {
  if (observation.mountedFiles !== null || classes?.length) return false;
  return treeOf(observation).some(({ shown, sites }) => shown && sites.some(({ owner }) => owner === name));
}

/** Recognises a rule with no source map by its value or its class. A look has no other side to compare it with. */
function mayBe(
  { rule, declaration: { file, line, value } }: Served,
  part: DeclarationPart,
  mayBeHere: boolean,
): boolean {
  if (file) return file === part.file && line === part.line;
  const hasItsName = rule.selectors.some((selector) => selector.includes(part.owner));
  return part.isComputed
    ? mayBeHere && hasItsName
    : (mayBeHere || hasItsName) && squeezed(value) === squeezed(part.value);
}

/** Looks are in the light theme. A rule for the dark one counts if the page has its element. */
function showsInDark({ rule: { selectors, conditions = [] } }: Served, { observation }: View): boolean {
  const needsDarkMedia = conditions.some((condition) => /prefers-color-scheme:\s*dark/.test(condition));
  return selectors.some((selector) => {
    const inAnyTheme = selector.replace(DARK_SELECTOR, ":is(*)");
    if (inAnyTheme === selector && !needsDarkMedia) return false;
    return nodesMatching(observation, inAnyTheme.replace(/:(hover|focus[\w-]*|active)/g, ":is(*)")).some(
      ({ shown }) => shown,
    );
  });
}
