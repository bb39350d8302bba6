import type { StateEffect } from "../capture/in-page/protocol.js";

/**
 * Whether frames of a forced state could show a difference that the resting shots do not.
 * @param restsAlike Whether the resting shots are equal. If they are not, moved boxes are expected, and only a style
 * specific to the state counts.
 */
export function stateMayDiffer([one, other]: (StateEffect | undefined)[], restsAlike: boolean): boolean {
  if (!one || !other || one.showsPictures || other.showsPictures) return true;
  // A state that changes nothing on either side gives the resting shots again.
  if (one.styles === "" && other.styles === "") return false;
  return one.styles !== other.styles || (restsAlike && one.places !== other.places);
}
