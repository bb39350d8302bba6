// An element can both vary by itself and be restyled. Unlike noise, the restyling is the same on every load.
import type { Shot } from "../capture/shots.js";
import { ownColour } from "../compare/palette.js";
import type { Cause, UnstableElement } from "../model/report.js";
import type { Sides } from "../model/sides.js";
import type { Slot } from "../pages/slots.js";
import { repeatedCauses } from "../verdict/repeated-causes.js";
import type { Measurements } from "./measurements.js";

export interface Pair extends Sides<Shot> {
  slot: Slot;
  again: Partial<Sides<Shot>>;
  /** False for a baseline. */
  canRepeatBefore: boolean;
}

/** Returns an empty result if the noise accounts for all that differs. */
export async function restylingOfNoise(pair: Pair, noise: UnstableElement[], measure: Measurements): Promise<Cause[]> {
  const causesOf = async (before: Shot, after: Shot) =>
    (await measure.explain(pair.slot, before, after, (await measure.compare(before, after)).regions)).causes;
  const causes = await causesOf(pair.before, pair.after);
  const { before, after } = pair.again;
  if (!before || !after) {
    return causes.filter(
      ({ kind, source }) => kind === "style" && measure.changes.some(({ path }) => path === source?.file),
    );
  }
  const repeated = repeatedCauses(causes, await causesOf(before, after));
  if (repeated.length > 0) return repeated;
  const loads = { before: [pair.before, before], after: [pair.after, after] };
  return (await Promise.all(noise.map((element) => recolouring(element, loads, measure)))).flat();
}

/** A drawing has no styles to read, but it keeps its colours while its data varies. */
async function recolouring(
  { element, box }: UnstableElement,
  loads: Sides<Shot[]>,
  measure: Measurements,
): Promise<Cause[]> {
  const palettesOf = (shots: Shot[]) => Promise.all(shots.map((shot) => measure.paletteOf(shot, [box])));
  const [old, now] = [await palettesOf(loads.before), await palettesOf(loads.after)];
  const [before, after] = [ownColour(old, now), ownColour(now, old)];
  if (!before || !after) return [];
  const unknown = { beforeToken: null, afterToken: null, source: null, regions: [], probablyIntended: false };
  return [
    {
      kind: "style",
      element,
      count: 1,
      property: "colour",
      before,
      after,
      boxes: [box],
      notes: ["read from the pixels of two loads"],
      ...unknown,
    },
  ];
}
