// Which parts of a target one look shows, or would show after a scroll, a resize or a hover.
import { squeezed } from "../explain/causes/diff-location.js";
import { servedFor } from "../explain/served-rules.js";
import { NO_ELEMENT } from "../model/account.js";
import type { Part } from "../verdict/account/parts.js";
import { sightPart } from "../verdict/account/sight-part.js";
import { sightServed } from "../verdict/account/sight-rule.js";
import type { Sighting, View } from "../verdict/account/view.js";

const isWithinReach = (sighting: Sighting | undefined) =>
  sighting?.status === "unseen"
    ? sighting.wish !== undefined && sighting.reason !== NO_ELEMENT
    : sighting !== undefined && sighting.status !== "unknown";

/** @param mayBeHere Whether the page renders a file that uses the part, or does not tell which files it renders. */
export function isInSight(part: Part, all: Part[], view: View, mayBeHere: boolean): boolean {
  if (isWithinReach(sightPart(part, all, view))) return true;
  if (part.kind !== "declaration" || !mayBeHere) return false;
  // A look has no other side to tell the edited rule by, so one with no source map is known by its value.
  return servedFor(view.observation, part.property)
    .filter(
      ({ declaration: { file, value } }) => !file && (part.isComputed || squeezed(value) === squeezed(part.value)),
    )
    .filter(({ rule }) => !part.isComputed || rule.selectors.some((selector) => selector.includes(part.owner)))
    .some((served) => isWithinReach(sightServed(served, view)));
}
