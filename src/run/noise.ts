import { elementAround } from "../explain/element-at.js";
import type { Box, UnstableElement } from "../model/report.js";
import type { Examiner } from "./examiner.js";
import type { Shot } from "./take.js";

// Shadows and glyphs reach a little beyond an element's box.
const MARGIN = 2;

/** A shot, and the same shot from a fresh load of the same code, if that was taken. */
export type Repeats = [first: Shot, again?: Shot | undefined];

export interface NoiseRequest {
  sides: Repeats[];
  scale: number;
  /** True where one side cannot be shot again, so that the other's noise has to stand for both. */
  generous: boolean;
}

/** The elements that vary on identical code, each as a whole, with boxes in image pixels. */
export async function findNoise(examiner: Examiner, { sides, scale, generous }: NoiseRequest) {
  const noise: UnstableElement[] = [];
  for (const [first, again] of sides) {
    const rivals = [
      { image: first.previous, shots: [first] },
      { image: again, shots: again ? [first, again] : [] },
    ];
    for (const { image, shots } of rivals) {
      if (!image) continue;
      for (const region of (await examiner.compare(image, first)).regions) {
        const candidates = await elementsAround(examiner, shots, region, scale);
        candidates.sort((a, b) => areaOf(a.box) - areaOf(b.box));
        noise.push(candidates.at(generous ? -1 : 0) ?? { element: "An area of the page", mask: "", box: region });
      }
    }
  }
  return distinct(noise);
}

/** Adds the places that an element known to vary takes up in the compared shots, where it may be longer or elsewhere. */
export async function followNoise(
  examiner: Examiner,
  noise: UnstableElement[],
  { shots, regions, scale }: { shots: Shot[]; regions: Box[]; scale: number },
): Promise<UnstableElement[]> {
  const masks = new Set(noise.map(({ mask }) => mask));
  const found = await Promise.all(regions.map((region) => elementsAround(examiner, shots, region, scale)));
  return distinct([...noise, ...found.flat().filter(({ mask }) => masks.has(mask))]);
}

async function elementsAround(examiner: Examiner, shots: Shot[], region: Box, scale: number) {
  const elements: UnstableElement[] = [];
  for (const shot of shots) {
    const observation = await examiner.observe(shot);
    const { x, y } = shot.origin;
    const inPage = transformed(region, 1 / scale, x, y);
    const found = observation && (await examiner.tolerating(() => elementAround(observation, inPage)));
    if (!found) continue;
    const { box } = found;
    const grown = {
      x: box.x - MARGIN,
      y: box.y - MARGIN,
      width: box.width + 2 * MARGIN,
      height: box.height + 2 * MARGIN,
    };
    elements.push({ ...found, box: transformed(grown, scale, -x * scale, -y * scale) });
  }
  return elements;
}

function transformed({ x, y, width, height }: Box, factor: number, right: number, down: number): Box {
  return { x: x * factor + right, y: y * factor + down, width: width * factor, height: height * factor };
}

const areaOf = ({ width, height }: Box) => width * height;

function distinct(noise: UnstableElement[]): UnstableElement[] {
  return [...new Map(noise.map((found) => [JSON.stringify([found.mask, found.box]), found])).values()];
}
