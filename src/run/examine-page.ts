// Gathers the evidence on each pair of shots: where they differ, what varies by itself, and why.
import type { PageShots, Shot } from "../capture/shots.js";
import type { Cause, UnstableElement } from "../model/report.js";
import { SIDES, type Sides } from "../model/sides.js";
import { type Slot, withForcedStates } from "../pages/slots.js";
import { findNoise, followNoise, hidesPage, type Variation, type View } from "../verdict/noise.js";
import { type PixelEvidence, statusOfPixels } from "../verdict/status.js";
import type { Measurements, PicturedDifference } from "./measurements.js";
import { type Pair, restylingOfNoise } from "./restyled-noise.js";

/** The shots that are compared, and those of a second load if noise had to be measured. */
export type Loads = Sides<{ first?: PageShots; second?: PageShots }>;

export interface Examined {
  slot: Slot;
  pixels: PixelEvidence;
  difference: PicturedDifference;
  causes: Cause[];
  noise: UnstableElement[];
  /** True if edited styles do not explain the whole difference. A second load may then show that it is noise. */
  isDoubtful: boolean;
}

/** Each resting slot that both sides have, and each forced state that differs beyond it. */
export async function examinePage(slots: Slot[], loads: Loads, measure: Measurements, canRepeatBefore: boolean) {
  const pairOf = (slot: Slot): Pair | undefined => {
    const [before, after] = [loads.before.first?.shots.get(slot.key), loads.after.first?.shots.get(slot.key)];
    const again = { before: loads.before.second?.shots.get(slot.key), after: loads.after.second?.shots.get(slot.key) };
    return before && after && { slot, before, after, again, canRepeatBefore };
  };
  const examined = new Map<string, Examined>();
  for (const slot of slots) {
    const [pair, ...forcedPairs] = withForcedStates(slot).map(pairOf);
    if (!pair) continue;
    const resting = await examinePair(pair, measure, []);
    // A look need not repeat what a default shot has shown.
    const known = slot.look
      ? [...examined.values()].filter((one) => !one.slot.look).flatMap(({ causes }) => causes)
      : [];
    examined.set(slot.key, await withBehaviours(resting, known, pair, measure));
    for (const forced of forcedPairs) {
      const found = forced && (await examineForcedState(forced, measure, resting));
      if (found) examined.set(found.slot.key, found);
    }
  }
  return examined;
}

async function withBehaviours(
  examined: Examined,
  known: Cause[],
  { slot, before, after }: Pair,
  measure: Measurements,
): Promise<Examined> {
  const isKnown = ({ property, source }: Cause) =>
    [...known, ...examined.causes].some((one) => one.property === property && one.source?.line === source?.line);
  const causes = (await measure.compareBehaviours(slot, before, after)).filter((cause) => !isKnown(cause));
  if (causes.length === 0) return examined;
  return {
    ...examined,
    pixels: { ...examined.pixels, behavesDifferently: true },
    causes: [...examined.causes, ...causes],
  };
}

/** @param knownNoise What varies in the resting shot, which a forced state inherits. */
async function examinePair(pair: Pair, measure: Measurements, knownNoise: UnstableElement[]): Promise<Examined> {
  const { slot, before, after } = pair;
  const whole = await measure.compare(before, after);
  const varying = [...knownNoise, ...findNoise(await variationsOf(pair, measure), !pair.canRepeatBefore)];
  const keepsMoving = Boolean(before.previous ?? after.previous) && varying.length > 0;
  const pixels = {
    differs: measure.counts(whole, before, after),
    keepsMoving,
    differsBeyondNoise: false,
    noiseWasRestyled: false,
  };
  if (!pixels.differs) {
    return { slot, pixels, difference: whole, causes: [], noise: keepsMoving ? varying : [], isDoubtful: false };
  }

  const views = await viewsOf([before, after], slot, measure);
  const noise = followNoise(varying, { regions: whole.regions, views });
  const difference = await measure.compare(
    before,
    after,
    noise.map(({ box }) => box),
  );
  if (measure.counts(difference, before, after)) {
    const { causes, explained } = await measure.explain(slot, before, after, difference.regions);
    return { slot, pixels: { ...pixels, differsBeyondNoise: true }, difference, causes, noise, isDoubtful: !explained };
  }

  const causes = await restylingOfNoise(pair, noise, measure);
  const evidence = {
    ...pixels,
    noiseWasRestyled: causes.length > 0,
    noiseHidesPage: hidesPage(noise, after.size, views[1]),
  };
  return {
    slot,
    pixels: evidence,
    difference: causes.length > 0 ? whole : difference,
    causes,
    noise,
    // Only a second load of both sides tells a restyled element from one that merely varies.
    isDoubtful: causes.length === 0 && pair.canRepeatBefore,
  };
}

/** Returns undefined unless the state differs beyond what the resting shot already shows. */
async function examineForcedState(pair: Pair, measure: Measurements, resting: Examined): Promise<Examined | undefined> {
  const { slot, before, after } = pair;
  if (before.digest === after.digest) return undefined;
  const atRest = statusOfPixels(resting.pixels);
  if (atRest !== "changed") {
    const examined = await examinePair(pair, measure, resting.noise);
    const status = statusOfPixels(examined.pixels);
    const isNoisier = status === "unstable" && examined.noise.length > 0 && atRest === "same";
    return status === "changed" || isNoisier ? examined : undefined;
  }

  // An element that moved at rest also moves its hover colour. So only a cause specific to the state is new.
  const identityOf = (cause: Cause) => JSON.stringify([cause.property, cause.before, cause.after]);
  const known = new Set(resting.causes.map(identityOf));
  const ownCauses = (causes: Cause[]) => causes.filter((one) => one.kind === "style" && !known.has(identityOf(one)));
  // Explain the whole image first. In most runs that finds nothing, and the image need not be decoded.
  const anywhere = await measure.explain(slot, before, after, [{ x: 0, y: 0, ...after.size }]);
  if (ownCauses(anywhere.causes).length === 0) return undefined;
  const examined = await examinePair(pair, measure, resting.noise);
  const causes = ownCauses(examined.causes);
  return causes.length > 0 ? { ...examined, causes, isDoubtful: false } : undefined;
}

/** How each side differs from itself: from its previous frame if it kept moving, and from its second load. */
async function variationsOf(pair: Pair, measure: Measurements): Promise<Variation[]> {
  const variations: Variation[] = [];
  for (const side of SIDES) {
    const [first, again] = [pair[side], pair.again[side]];
    for (const [other, shots] of [
      [first.previous, [first]],
      [again, again ? [first, again] : []],
    ] as const) {
      const { regions = [] } = other ? await measure.compare(other, first) : {};
      if (regions.length > 0) variations.push({ regions, views: await viewsOf(shots, pair.slot, measure) });
    }
  }
  return variations;
}

function viewsOf(shots: readonly Shot[], { viewport: { scale } }: Slot, measure: Measurements): Promise<View[]> {
  return Promise.all(
    shots.map(async (shot) => ({ observation: await measure.observe(shot), origin: shot.origin, scale })),
  );
}
