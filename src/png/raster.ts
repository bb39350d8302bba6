import type { Size } from "../model/report.js";

/** Pixels row by row, four bytes each: red, green, blue and alpha. */
export interface Raster extends Size {
  data: Uint8Array;
}

export function offsetOf({ width }: Size, x: number, y: number): number {
  return (y * width + x) * 4;
}

export function rowOf(raster: Raster, y: number, width = raster.width): Uint8Array {
  return raster.data.subarray(offsetOf(raster, 0, y), offsetOf(raster, width, y));
}
