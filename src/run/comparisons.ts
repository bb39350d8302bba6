// Turns a page's result into the report's comparisons.
import { type Image, type PageShots, shotName } from "../capture/shots.js";
import { distinct, groupAlike } from "../common/grouping.js";
import { counted } from "../common/text.js";
import type { Comparison, RunFacts } from "../model/report.js";
import { onSides, type Side } from "../model/sides.js";
import { type Slot, withForcedStates } from "../pages/slots.js";
import { decideStatus, type SideOutcome } from "../verdict/status.js";
import type { PageResult } from "./compare-page.js";

export interface ComparisonWithFiles {
  comparison: Comparison;
  /** For each image that it names, by its path in the run, where that image is now. */
  files: Map<string, string>;
}

type BeforeKind = RunFacts["before"]["kind"];

export function comparisonsOf(page: PageResult, beforeKind: BeforeKind): ComparisonWithFiles[] {
  const all = page.slots
    .flatMap((resting) => withForcedStates(resting).filter((slot) => slot === resting || page.examined.has(slot.key)))
    .map((slot) => comparisonOf(slot, page, beforeKind));
  if (!ignoresThemes(page)) return all;
  // These statuses would claim that the dark theme was checked, although it was never shown.
  const vouches = ({ status }: Comparison) => status === "same" || (status === "new" && beforeKind === "baseline");
  return all.filter(({ comparison }) => comparison.theme === "light" || !vouches(comparison));
}

/** Whether every dark shot is the very same picture as its light one. */
export function ignoresThemes({ slots, loads }: PageResult): boolean {
  const themesOfShots = groupAlike(slots, ({ viewport, state }) => [viewport.name, state]);
  return themesOfShots.every((themes) => {
    const [first, second] = themes.map(({ key }) => loads.after.first?.shots.get(key)?.digest);
    return first !== undefined && first === second;
  });
}

function comparisonOf(
  slot: Slot,
  { target, loads, examined, account = [] }: PageResult,
  beforeKind: BeforeKind,
): ComparisonWithFiles {
  const { pixels, difference, causes = [], noise = [] } = examined.get(slot.key) ?? {};
  const { changedPixels = 0, regions = [], picture } = difference ?? {};
  const outcomes = onSides((side) => outcomeOf(loads[side].first, slot.key));
  const decision = decideStatus({ ...outcomes, pixels, beforeKind });

  const shots = onSides((side) => loads[side].first?.shots.get(slot.key));
  const images = onSides((side): Image | undefined => {
    const isAbsent = side === "before" && outcomes.before.kind === "missing";
    return shots[side] ?? (isAbsent ? undefined : loads[side].first?.failures.get(slot.key)?.picture);
  });
  const isTolerated = decision.status === "same" && changedPixels > 0;
  // Hidden content matters only if part of the change could be there without the account knowing.
  const mayMissChange = account.length === 0 || account.some(({ status }) => status === "unknown");
  const notes = [shots.before, shots.after].flatMap((shot) =>
    shot ? [...shot.doubts, ...(mayMissChange ? shot.notes : [])] : [],
  );
  if (isTolerated) notes.push(`${counted(changedPixels, "pixel")} differed, within the tolerance.`);

  const files = new Map<string, string>();
  const place = (kind: Side | "diff", file: string | undefined) => {
    if (!file) return null;
    const path = `${shotName(target.folder, kind, slot.key)}.png`;
    files.set(path, file);
    return path;
  };
  const comparison: Comparison = {
    page: target.path,
    theme: slot.theme,
    viewport: slot.viewport.name,
    state: slot.state,
    ...decision,
    changedPixels,
    before: place("before", images.before?.file),
    after: place("after", images.after?.file),
    diff: place("diff", decision.status !== "same" || isTolerated ? picture : undefined),
    beforeSize: images.before?.size ?? null,
    afterSize: images.after?.size ?? null,
    layoutHeight: shots.after?.layoutHeight ?? null,
    regions,
    causes,
    unstable: noise,
    notes: distinct(notes),
  };
  return { comparison, files };
}

function outcomeOf(load: PageShots | undefined, key: string): SideOutcome {
  const failure = load?.failures.get(key);
  if (failure) return { kind: failure.isMissing ? "missing" : "failed", message: failure.message };
  return { kind: load?.shots.has(key) ? "shot" : "not-shot" };
}
