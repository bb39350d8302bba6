import { PNG } from "pngjs";
import { sizeOfPng } from "./header.js";
import type { Raster } from "./raster.js";

/** Checksums are verified: they cover few bytes, and without them a damaged baseline would show as a change. */
export function decode(png: Buffer): Raster {
  const size = sizeOfPng(png);
  try {
    return { ...size, data: PNG.sync.read(png).data };
  } catch (cause) {
    throw new Error("it is damaged or cut short", { cause });
  }
}
