import pixelmatch from "pixelmatch";
import type { Box, Size } from "../model/report.js";
import { findRegions } from "./regions.js";

/** RGBA, row by row. */
export interface Bitmap extends Size {
  data: Uint8Array;
}

export interface PixelOptions {
  /** pixelmatch's colour distance. 0 is exact. */
  threshold: number;
  /** Areas that vary by themselves. Their pixels are drawn amber and not counted. */
  ignore: readonly Box[];
}

export interface PixelDifference {
  changedPixels: number;
  regions: Box[];
  /** The second image faded to grey, with the differing pixels marked. */
  picture: Bitmap;
}

const RED = [255, 0, 0] as const;
const AMBER = [255, 170, 0] as const;

/** Compares two images of any sizes. Every pixel that only one of them has counts as changed. */
export function comparePixels(before: Bitmap, after: Bitmap, { threshold, ignore }: PixelOptions): PixelDifference {
  const width = Math.max(before.width, after.width);
  const height = Math.max(before.height, after.height);
  const shared = { width: Math.min(before.width, after.width), height: Math.min(before.height, after.height) };
  const data = new Uint8Array(width * height * 4);
  // pixelmatch would skip pixels that look anti-aliased, and with them a recoloured hairline or small icon.
  pixelmatch(padded(after, width, height), padded(before, width, height), data, width, height, {
    threshold,
    includeAA: true,
    alpha: 0.2,
    diffColor: [...RED],
  });

  const ignored = paintBoxes(ignore, { width, height });
  const changed = new Uint8Array(width * height);
  let changedPixels = 0;
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i++) {
      const marked = data[i * 4] !== data[i * 4 + 1];
      if (!marked && x < shared.width && y < shared.height) continue;
      data.set(ignored[i] ? AMBER : RED, i * 4);
      if (ignored[i]) continue;
      changed[i] = 1;
      changedPixels++;
    }
  }
  return { changedPixels, regions: findRegions(changed, { width, height }), picture: { width, height, data } };
}

function padded(image: Bitmap, width: number, height: number): Uint8Array {
  // pixelmatch reads whole pixels, which needs an aligned buffer.
  if (image.width === width && image.height === height && image.data.byteOffset % 4 === 0) return image.data;
  const data = new Uint8Array(width * height * 4).fill(255);
  const row = image.width * 4;
  for (let y = 0; y < image.height; y++) data.set(image.data.subarray(y * row, (y + 1) * row), y * width * 4);
  return data;
}

function paintBoxes(boxes: readonly Box[], { width, height }: Size): Uint8Array {
  const mask = new Uint8Array(width * height);
  for (const box of boxes) {
    const left = Math.max(0, Math.floor(box.x));
    const right = Math.max(left, Math.min(width, Math.ceil(box.x + box.width)));
    const bottom = Math.min(height, Math.ceil(box.y + box.height));
    for (let y = Math.max(0, Math.floor(box.y)); y < bottom; y++) mask.fill(1, y * width + left, y * width + right);
  }
  return mask;
}
