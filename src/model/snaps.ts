import type { Comparison } from "./report.js";

/** A length that is this near a token may be replaced by it. */
export const MOST_SNAP_PX = 2;

/** Whether a comparison changed only because lengths snapped to tokens. */
export function isOnlySnaps({ status, causes, regions }: Comparison): boolean {
  // Ignore causes that had no effect on this shot. A change of behaviour has a note, and does count.
  const telling = causes.filter((cause) => cause.regions.length > 0 || cause.notes.length > 0);
  const covered = new Set(telling.flatMap((cause) => cause.regions));
  return (
    status === "changed" &&
    telling.length > 0 &&
    telling.every(({ probablyIntended }) => probablyIntended) &&
    regions.every((_, at) => covered.has(at))
  );
}
