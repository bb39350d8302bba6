import pixelmatch from "pixelmatch";
import type { Box, Size } from "../model/report.js";
import { offsetOf, type Raster, rowOf } from "../png/raster.js";
import { findRegions } from "./regions.js";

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
  picture: Raster;
}

const RED = [255, 0, 0, 255];
const AMBER = [255, 170, 0, 255];

/** Compares two images of any sizes. Every pixel that only one of them has counts as changed. */
export function comparePixels(before: Raster, after: Raster, { threshold, ignore }: PixelOptions): PixelDifference {
  const size = { width: Math.max(before.width, after.width), height: Math.max(before.height, after.height) };
  const changed = new Uint8Array(size.width * size.height);
  const picture = { ...size, data: new Uint8Array(size.width * size.height * 4) };
  drawFaded(after, picture);
  const markRow = rowMarker(before, after, threshold);
  let changedPixels = 0;
  for (let y = 0; y < size.height; y++) {
    const marks = changed.subarray(y * size.width, (y + 1) * size.width);
    if (!markRow(y, marks)) continue;
    const ignored = ignoredInRow(ignore, y, size);
    for (let x = 0; x < size.width; x++) {
      if (!marks[x]) continue;
      picture.data.set(ignored[x] ? AMBER : RED, offsetOf(picture, x, y));
      if (ignored[x]) marks[x] = 0;
      else changedPixels++;
    }
  }
  return { changedPixels, regions: findRegions(changed, size), picture };
}

/** Returns a function that sets a mark for each pixel of a row that differs. It returns false if the rows are equal. */
function rowMarker(before: Raster, after: Raster, threshold: number) {
  const width = Math.min(before.width, after.width);
  const height = Math.min(before.height, after.height);
  const mask = new Uint8Array(width * 4);
  // By default pixelmatch skips pixels that look anti-aliased, which would hide a recoloured hairline or small icon.
  // With that off it never looks at neighbouring pixels, so it can be given one row at a time.
  const options = { threshold, includeAA: true, diffMask: true };

  return (y: number, marks: Uint8Array): boolean => {
    if (y < height && Buffer.compare(rowOf(before, y), rowOf(after, y)) === 0) return false;
    marks.fill(1);
    if (y >= height) return true;
    pixelmatch(rowOf(after, y, width), rowOf(before, y, width), mask.fill(0), width, 1, options);
    for (let x = 0; x < width; x++) if (mask[x * 4 + 3] === 0) marks[x] = 0;
    return true;
  };
}

/** Draws the image in grey, at a fifth of its strength on white. */
function drawFaded(image: Raster, picture: Raster): void {
  const { data } = image;
  const faded = picture.data;
  for (let y = 0; y < image.height; y++) {
    const end = offsetOf(image, image.width, y);
    for (let from = offsetOf(image, 0, y), to = offsetOf(picture, 0, y); from < end; from += 4, to += 4) {
      const brightness = (77 * data[from]! + 150 * data[from + 1]! + 29 * data[from + 2]!) >> 8;
      faded[to] = faded[to + 1] = faded[to + 2] = 204 + (((brightness + 1) * 51) >> 8);
      faded[to + 3] = 255;
    }
  }
}

function ignoredInRow(boxes: readonly Box[], y: number, { width }: Size): Uint8Array {
  const row = new Uint8Array(width);
  for (const box of boxes) {
    if (y < Math.floor(box.y) || y >= box.y + box.height) continue;
    row.fill(1, Math.max(0, Math.floor(box.x)), Math.max(0, Math.ceil(box.x + box.width)));
  }
  return row;
}
