// Names the elements that vary on identical code. All boxes that go in or come out are in image pixels.
import { area, grown } from "../explain/boxes.js";
import { elementAround } from "../explain/element-at.js";
import type { Observation } from "../explain/observation.js";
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

/** @param isGenerous True where one side cannot be shot again, so that the other's noise has to stand for both. */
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

/** Adds the places that an element known to vary takes up in the compared shots, where it may be longer or elsewhere. */
export function followNoise(noise: UnstableElement[], { regions, views }: Variation): UnstableElement[] {
  const masks = new Set(noise.map(({ mask }) => mask));
  const found = noise.length > 0 ? regions.flatMap((region) => elementsAround(views, region)) : [];
  return distinct([...noise, ...found.filter(({ mask }) => masks.has(mask))]);
}

/** Whether leaving the noise out would leave next to nothing to compare. */
export function hidesPage(noise: UnstableElement[], { width, height }: Size): boolean {
  return noise.some(({ mask, box }) => mask === "body" || mask === "html" || area(box) >= NEARLY_ALL * width * height);
}

function elementsAround(views: View[], region: Box): UnstableElement[] {
  return views.flatMap(({ observation, origin: { x, y }, scale }) => {
    const found = observation && elementAround(observation, transformed(region, 1 / scale, x, y));
    return found ? { ...found, box: transformed(grown(found.box, MARGIN), scale, -x * scale, -y * scale) } : [];
  });
}

function transformed({ x, y, width, height }: Box, factor: number, right: number, down: number): Box {
  return { x: x * factor + right, y: y * factor + down, width: width * factor, height: height * factor };
}

function distinct(noise: UnstableElement[]): UnstableElement[] {
  return [...new Map(noise.map((found) => [JSON.stringify([found.mask, found.box]), found])).values()];
}
