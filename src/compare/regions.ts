import type { Box, Size } from "../model/report.js";

// About a word's gap: the letters of one label become one region, and two labels stay apart.
const FINEST_CELL = 8;
export const MOST_REGIONS = 200;

interface Bounds {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Tight boxes around clusters of changed pixels (one byte a pixel), in reading order. */
export function findRegions(changed: Uint8Array, size: Size): Box[] {
  for (let cell = FINEST_CELL; ; cell *= 2) {
    const regions = cluster(changed, size, cell);
    if (regions.length <= MOST_REGIONS) return regions.sort((a, b) => a.y - b.y || a.x - b.x);
  }
}

function cluster(changed: Uint8Array, { width }: Size, cellSize: number): Box[] {
  // A spare column keeps the last cell of a row from being the neighbour of the first cell of the next.
  const columns = Math.ceil(width / cellSize) + 1;
  const cells = new Map<number, Bounds>();
  for (let i = changed.indexOf(1); i !== -1; i = changed.indexOf(1, i + 1)) {
    const x = i % width;
    const y = (i - x) / width;
    const key = Math.floor(y / cellSize) * columns + Math.floor(x / cellSize);
    const pixel = { left: x, top: y, right: x, bottom: y };
    const cell = cells.get(key);
    if (cell) extend(cell, pixel);
    else cells.set(key, pixel);
  }

  const neighbours = [-columns - 1, -columns, -columns + 1, -1, 1, columns - 1, columns, columns + 1];
  const regions: Box[] = [];
  for (const [first, bounds] of cells) {
    cells.delete(first);
    const reached = [first];
    for (const key of reached) {
      for (const step of neighbours) {
        const neighbour = cells.get(key + step);
        if (!neighbour) continue;
        cells.delete(key + step);
        extend(bounds, neighbour);
        reached.push(key + step);
      }
    }
    const { left, top, right, bottom } = bounds;
    regions.push({ x: left, y: top, width: right - left + 1, height: bottom - top + 1 });
  }
  return regions;
}

function extend(bounds: Bounds, other: Bounds): void {
  bounds.left = Math.min(bounds.left, other.left);
  bounds.top = Math.min(bounds.top, other.top);
  bounds.right = Math.max(bounds.right, other.right);
  bounds.bottom = Math.max(bounds.bottom, other.bottom);
}
