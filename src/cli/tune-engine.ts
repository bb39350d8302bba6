// For the command alone: a program that imports the package keeps its own V8 settings.
import { setFlagsFromString } from "node:v8";
import type { Settings } from "../config/settings.js";

/**
 * Tells V8 to optimise only hot code. A run is short and shares its cores with a browser, and Node 20 would spend over
 * a second optimising code that has nearly finished. Later versions have a cheaper compiler, and other flags.
 */
export function tuneCompiler(): void {
  if (!process.versions.node.startsWith("20.")) return;
  for (const flag of ["--interrupt-budget=1000000", "--no-wasm-tier-up", "--no-wasm-dynamic-tiering"]) {
    setFlagsFromString(flag);
  }
}

/** Keeps memory level over many pages. A run of one or two ends before garbage piles up, and is quicker without. */
export function tuneCollector({ pages, collection }: Settings, isWatching: boolean): void {
  if (pages.length > 0 && pages.length <= 2 && !collection && !isWatching) return;
  // Where memory is plentiful, V8 lets the heap grow to four times what is in use.
  setFlagsFromString("--heap-growing-percent=60");
  // For the thread that compares pixels.
  setFlagsFromString("--expose-gc");
}
