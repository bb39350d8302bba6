import type { Box } from "../model/report.js";
import { offsetOf, type Raster } from "../png/raster.js";

/** A colour with fewer pixels than this is only the smoothed edge of a glyph or a line. */
const FEWEST_PIXELS = 150;

export interface Palette {
  /** Each as hex. */
  main: string[];
  all: string[];
}

/** The colours inside some boxes of an image. */
export function paletteOf(image: Raster, boxes: readonly Box[]): Palette {
  const counts = new Map<number, number>();
  const { data } = image;
  for (const box of boxes) {
    for (let y = Math.max(0, Math.ceil(box.y)); y < Math.min(image.height, box.y + box.height); y++) {
      for (let x = Math.max(0, Math.ceil(box.x)); x < Math.min(image.width, box.x + box.width); x++) {
        const at = offsetOf(image, x, y);
        const colour = (data[at]! << 16) | (data[at + 1]! << 8) | data[at + 2]!;
        counts.set(colour, (counts.get(colour) ?? 0) + 1);
      }
    }
  }
  const hex = (colour: number) => `#${colour.toString(16).padStart(6, "0")}`;
  const main = [...counts].filter(([, count]) => count >= FEWEST_PIXELS).sort(([, a], [, b]) => b - a);
  return { main: main.map(([colour]) => hex(colour)), all: [...counts.keys()].map(hex) };
}

/** Finds a main colour that both images of one side have, and that neither image of the other side has at all. */
export function ownColour(own: Palette[], others: Palette[]): string | undefined {
  const elsewhere = new Set(others.flatMap(({ all }) => all));
  return own[0]?.main.find((colour) => own.every(({ main }) => main.includes(colour)) && !elsewhere.has(colour));
}
