import type { Comparison } from "./report.js";

/** A length that is this near a token may be replaced by it. */
export const MOST_SNAP_PX = 2;

/** Whether a comparison changed, and lengths that snapped onto tokens account for all that did. */
export function isOnlySnaps({ status, causes, regions }: Comparison): boolean {
  // An edit with no effect on this shot is listed as a cause, and is no difference. A behaviour has a note that says so.
  const telling = causes.filter((cause) => cause.regions.length > 0 || cause.notes.length > 0);
  const covered = new Set(telling.flatMap((cause) => cause.regions));
  return (
    status === "changed" &&
    telling.length > 0 &&
    telling.every(({ probablyIntended }) => probablyIntended) &&
    regions.every((_, at) => covered.has(at))
  );
}
