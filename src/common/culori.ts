import { createRequire } from "node:module";

// Its CommonJS build is one file, and loads several times as fast as its two hundred ES modules.
export const { converter, formatHex, formatHex8, parse, wcagContrast } = createRequire(import.meta.url)(
  "culori",
) as typeof import("culori");
