import { constants } from "node:zlib";
import { PNG } from "pngjs";
import type { Raster } from "./raster.js";

/**
 * pngjs tries five filters on every row by default. Screenshots are mostly flat colour, and compress well with no
 * filter. The alpha channel stays, because removing it takes pngjs three times as long as the rest.
 */
const FAST = { filterType: 0, deflateLevel: 2, deflateStrategy: constants.Z_DEFAULT_STRATEGY };

export function encode({ width, height, data }: Raster): Buffer {
  const pixels = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  // pngjs changes the options that it is given.
  return PNG.sync.write(Object.assign(new PNG(), { width, height, data: pixels }), { ...FAST });
}
