// The shots of one page are nearly alike, so most can be stored, exactly, as a few rectangles laid over another.
import type { Box } from "../../model/report.js";
import { encode } from "../../png/encode.js";
import { blankRaster, offsetOf, type Raster, spanOf } from "../../png/raster.js";

export interface Patch extends Box {
  png: Buffer;
}

/** Unchanged pixels around a patch, so that its edge does not show when the picture is scaled. */
const MARGIN = 6;
/** Changes closer than this share a patch. */
const GAP = { rows: 2 * MARGIN, columns: 48 };
/** Beyond this share of the image, patches save too little for the time that they take. */
const MOST_AREA = 0.4;

/** What turns `base` into `image`, a raster of the same size. Undefined if the whole image is the better way. */
export async function patchesBetween(base: Raster, image: Raster): Promise<Patch[] | undefined> {
  if (base.channels !== image.channels) return undefined;
  const boxes = differingBoxes(base, image);
  const area = boxes.reduce((sum, { width, height }) => sum + width * height, 0);
  if (area > MOST_AREA * image.width * image.height) return undefined;
  const pieces = boxes.map((box) => ({ box, pixels: cropped(image, box) }));
  if (!pieces.every(({ pixels }) => isOpaque(pixels))) return undefined;
  return Promise.all(pieces.map(async ({ box, pixels }) => ({ ...box, png: await encode(pixels, "small") })));
}

function differingBoxes(base: Raster, image: Raster): Box[] {
  const rows = Uint8Array.from({ length: image.height }, (_, y) =>
    Math.abs(Buffer.compare(spanOf(base, 0, y), spanOf(image, 0, y))),
  );
  return runsOf(rows, GAP.rows).flatMap(({ start: y, length: height }) => {
    const columns = new Uint8Array(image.width);
    for (let row = y; row < y + height; row++) {
      if (rows[row]) markColumns(columns, spanOf(base, 0, row), spanOf(image, 0, row));
    }
    return runsOf(columns, GAP.columns).map(({ start: x, length: width }) => ({ x, y, width, height }));
  });
}

function markColumns(columns: Uint8Array, a: Uint8Array, b: Uint8Array): void {
  const channels = a.length / columns.length;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) columns[Math.floor(at / channels)] = 1;
}

function runsOf(marks: Uint8Array, gap: number): { start: number; length: number }[] {
  const runs: { first: number; last: number }[] = [];
  for (let at = marks.indexOf(1); at >= 0; at = marks.indexOf(1, at + 1)) {
    const run = runs.at(-1);
    if (run && at - run.last <= gap) run.last = at;
    else runs.push({ first: at, last: at });
  }
  return runs.map(({ first, last }) => {
    const start = Math.max(0, first - MARGIN);
    return { start, length: Math.min(marks.length, last + 1 + MARGIN) - start };
  });
}

function cropped(image: Raster, box: Box): Raster {
  const part = blankRaster(box, image.channels);
  for (let y = 0; y < box.height; y++) part.data.set(spanOf(image, box.x, box.y + y, box.width), offsetOf(part, 0, y));
  return part;
}

/** The base would show through a translucent patch. */
function isOpaque(raster: Raster): boolean {
  for (let y = 0; raster.channels === 4 && y < raster.height; y++) {
    const row = spanOf(raster, 0, y);
    for (let at = 3; at < row.length; at += 4) if (row[at] !== 255) return false;
  }
  return true;
}
