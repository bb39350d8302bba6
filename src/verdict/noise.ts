// Names the elements that vary on identical code. All boxes that go in or come out are in image pixels.
import { elementAround } from "../explain/element-at.js";
import type { Observation } from "../explain/observation.js";
import { isText, treeOf } from "../explain/tree.js";
import { area, grown, overlap } from "../model/boxes.js";
import type { Box, Size, UnstableElement } from "../model/report.js";

// Shadows and glyphs reach a little beyond an element's box.
const MARGIN = 2;
const NEARLY_ALL = 0.8;

/** What a shot's page was made of, and how the image lies on it. */
export interface View {
  observation: Observation | undefined;
  origin: { x: number; y: number };
  scale: number;
}

/** Where two images of the same code differ, with the views that could say what is there. */
export interface Variation {
  regions: Box[];
  views: View[];
}

/** @param isGenerous Set if one side cannot be shot again. The other side's noise is then used for both. */
export function findNoise(variations: Variation[], isGenerous: boolean): UnstableElement[] {
  return distinct(
    variations.flatMap(({ regions, views }) =>
      regions.map((region) => {
        const candidates = elementsAround(views, region).sort((a, b) => area(a.box) - area(b.box));
        return candidates.at(isGenerous ? -1 : 0) ?? { element: "An area of the page", mask: "", box: region };
      }),
    ),
  );
}

/** Adds the boxes of each noisy element in the compared shots, where it may have another size or position. */
export function followNoise(noise: UnstableElement[], { regions, views }: Variation): UnstableElement[] {
  const masks = new Set(noise.map(({ mask }) => mask));
  const found = noise.length > 0 ? regions.flatMap((region) => elementsAround(views, region)) : [];
  return distinct([...noise, ...found.filter(({ mask }) => masks.has(mask))]);
}

/** Whether nothing is left to compare once the noise is ignored. One small element alone on its page does not count. */
export function hidesPage(noise: UnstableElement[], { width, height }: Size, view: View | undefined): boolean {
  const masks = new Set(noise.map(({ mask }) => mask));
  if (masks.has("body") || masks.has("html")) return true;
  if (masks.size < 2 && noise.every(({ box }) => area(box) < NEARLY_ALL * width * height)) return false;
  if (!view?.observation) return false;
  const texts = treeOf(view.observation).filter((node) => isText(node) && node.shown);
  return texts.length > 0 && texts.every((text) => noise.some(({ box }) => overlap(box, inImage(text.box, view))));
}

/** A box in CSS pixels, as it lies in a shot. */
export function inImage(box: Box, { origin: { x, y }, scale }: Omit<View, "observation">): Box {
  return transformed(box, scale, -x * scale, -y * scale);
}

function elementsAround(views: View[], region: Box): UnstableElement[] {
  return views.flatMap((view) => {
    const { observation, origin, scale } = view;
    const found = observation && elementAround(observation, transformed(region, 1 / scale, origin.x, origin.y));
    return found ? { ...found, box: inImage(grown(found.box, MARGIN), view) } : [];
  });
}

function transformed({ x, y, width, height }: Box, factor: number, right: number, down: number): Box {
  return { x: x * factor + right, y: y * factor + down, width: width * factor, height: height * factor };
}

function distinct(noise: UnstableElement[]): UnstableElement[] {
  return [...new Map(noise.map((found) => [JSON.stringify([found.mask, found.box]), found])).values()];
}
