// What a compared page says beyond its pixels.
import { type ObservedShot, pageFindings } from "../explain/findings.js";
import type { PageTarget } from "../config/settings.js";
import type { Finding } from "../model/report.js";
import type { Side } from "../model/sides.js";
import type { Examined, Loads } from "./examine-page.js";
import type { Measurements } from "./measurements.js";

/** It also adds notes to the causes, so it comes before they go into the report. */
export async function findingsOf(
  target: PageTarget,
  loads: Loads,
  examined: Examined[],
  measure: Measurements,
): Promise<Finding[]> {
  const shots: ObservedShot[] = [];
  for (const { slot, causes } of examined) {
    const observe = (side: Side) => measure.observe(loads[side].first!.shots.get(slot.key)!);
    const [before, after] = await Promise.all([observe("before"), observe("after")]);
    if (before && after) shots.push({ ...slot, viewport: slot.viewport.name, before, after, causes });
  }

  // An error is new only if every load of "after" logged it, and no load of "before" did.
  const loggedBy = (side: Side) => [loads[side].first, loads[side].second].flatMap((load) => load?.errors ?? []);
  const before = loggedBy("before").flatMap((errors) => [...errors]);
  const [first = [], second] = loggedBy("before").length > 0 && examined.length > 0 ? loggedBy("after") : [];
  const after = [...first].filter((error) => second?.has(error) ?? true);
  return pageFindings({ page: target.path, shots, errors: { before, after }, changes: measure.changes });
}
