import type { Sides } from "../../model/sides.js";
import type { Instance } from "../causes/style-changes.js";
import { shownValue } from "../causes/style-differences.js";
import { matchNodes } from "../match/match-nodes.js";
import type { Observation } from "../observation.js";
import { isColour } from "../properties.js";

/** Returns a colour that this change made equal in both themes, if it differed between them before. */
export function frozenColour(instance: Instance, shot: Sides<Observation>, otherTheme: Sides<Observation>) {
  return instance.longhands.find(({ pair, property, values }) => {
    // A colour that was removed, such as a background, is not hard-coded.
    if ((!isColour(property) && property !== "box-shadow") || !values.after.includes("#")) return false;
    const before = matchNodes(shot.before, otherTheme.before).partner.get(pair.before);
    const after = matchNodes(shot.after, otherTheme.after).partner.get(pair.after);
    return (
      before && after && shownValue(before, property) !== values.before && shownValue(after, property) === values.after
    );
  })?.values.after;
}
