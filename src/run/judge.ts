// Decides one slot of one page.
import type { Cause, Comparison, UnstableElement } from "../model/report.js";
import type { Examiner, PicturedDifference } from "./examiner.js";
import { findNoise, followNoise, type Repeats } from "./noise.js";
import type { Slot } from "./slots.js";
import type { Shot } from "./take.js";

export interface Pair {
  slot: Slot;
  before: Repeats;
  after: Repeats;
  /** False for a baseline. */
  canRepeatBefore: boolean;
}

export interface Ruling {
  status: Extract<Comparison["status"], "same" | "changed" | "unstable">;
  difference: PicturedDifference;
  causes: Cause[];
  noise: UnstableElement[];
  /** Changed, but not by edited styles alone: shooting again may show that it varies by itself. */
  isDoubtful: boolean;
}

/** @param knownNoise What varies in the resting shot, which a forced state inherits. */
export async function judgePair(examiner: Examiner, pair: Pair, knownNoise: UnstableElement[] = []): Promise<Ruling> {
  const { slot } = pair;
  const [[before], [after]] = [pair.before, pair.after];
  const { scale } = slot.viewport;
  const whole = await examiner.compare(before, after);
  const sides = [pair.before, pair.after];
  let noise = [...knownNoise, ...(await findNoise(examiner, { sides, scale, generous: !pair.canRepeatBefore }))];
  if (!examiner.counts(whole, before, after)) {
    const isRestless = sides.some(([first]) => first.previous) && noise.length > 0;
    const status = isRestless ? "unstable" : "same";
    return { status, difference: whole, causes: [], noise: isRestless ? noise : [], isDoubtful: false };
  }

  const { regions } = whole;
  if (noise.length > 0) noise = await followNoise(examiner, noise, { shots: [before, after], regions, scale });
  const ignore = noise.map(({ box }) => box);
  const difference = await examiner.compare(before, after, ignore);
  if (examiner.counts(difference, before, after)) {
    const { causes, explained } = await examiner.explain(slot, before, after, difference.regions);
    return { status: "changed", difference, causes, noise, isDoubtful: !explained };
  }

  // An element can both vary and be restyled. An edited declaration is proof enough of that.
  const { causes } = await examiner.explain(slot, before, after, regions);
  const edits = causes.filter(({ kind, source }) => kind === "style" && examiner.isInChangedFile(source?.file));
  if (edits.length > 0) return { status: "changed", difference: whole, causes: edits, noise, isDoubtful: false };
  return { status: "unstable", difference, causes: [], noise, isDoubtful: false };
}

/** Undefined unless the state differs beyond what the resting shot already shows. */
export async function judgeForcedState(examiner: Examiner, pair: Pair, resting: Ruling): Promise<Ruling | undefined> {
  const [[before], [after]] = [pair.before, pair.after];
  if (before.digest === after.digest) return undefined;
  if (resting.status !== "changed") {
    const ruling = await judgePair(examiner, pair, resting.noise);
    const isNoisier = ruling.status === "unstable" && ruling.noise.length > 0 && resting.status === "same";
    return ruling.status === "changed" || isNoisier ? ruling : undefined;
  }

  // Whatever moved at rest takes its hover colour along, so only a cause of the state's own tells anything new.
  const known = new Set(resting.causes.map(identityOf));
  const ownCauses = (causes: Cause[]) => causes.filter((one) => one.kind === "style" && !known.has(identityOf(one)));
  // Asked of the whole image first, which in most runs saves decoding it.
  const anywhere = await explainWhole(examiner, pair.slot, before, after);
  if (ownCauses(anywhere.causes).length === 0) return undefined;
  const ruling = await judgePair(examiner, pair, resting.noise);
  const causes = ownCauses(ruling.causes);
  return causes.length > 0 ? { ...ruling, causes, isDoubtful: false } : undefined;
}

/** Asks what judging will most likely ask, so that the answers come while the browser is busy with the next shots. */
export async function anticipate(examiner: Examiner, slot: Slot, before: Shot, after: Shot, isResting: boolean) {
  if (!isResting) {
    if (before.digest !== after.digest) await explainWhole(examiner, slot, before, after);
    return;
  }
  const [difference] = await Promise.all([
    examiner.compare(before, after),
    examiner.observe(before),
    examiner.observe(after),
  ]);
  if (examiner.counts(difference, before, after)) await examiner.explain(slot, before, after, difference.regions);
}

function explainWhole(examiner: Examiner, slot: Slot, before: Shot, after: Shot) {
  return examiner.explain(slot, before, after, [{ x: 0, y: 0, ...after.size }]);
}

function identityOf({ property, before, after }: Cause): string {
  return JSON.stringify([property, before, after]);
}
