import type { Size } from "../model/report.js";

export interface Raster extends Size {
  data: Uint8Array;
  /** Bytes to a pixel, the first three being red, green and blue. */
  channels: number;
  /** Each row has one leading byte, in which PNG names the row's filter. */
  stride: number;
}

export function blankRaster({ width, height }: Size, channels = 3): Raster {
  const stride = width * channels + 1;
  return { width, height, channels, stride, data: new Uint8Array(stride * height) };
}

export function offsetOf({ stride, channels }: Raster, x: number, y: number): number {
  return y * stride + 1 + x * channels;
}

export function spanOf(raster: Raster, x: number, y: number, width = raster.width - x): Uint8Array {
  return raster.data.subarray(offsetOf(raster, x, y), offsetOf(raster, x + width, y));
}
