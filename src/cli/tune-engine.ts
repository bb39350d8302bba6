// For the command alone: a program that imports the package keeps its own V8 settings.
import { setFlagsFromString } from "node:v8";
import type { Settings } from "../config/settings.js";

/** Keeps memory level over many pages. A run of one or two ends before garbage piles up, and is quicker without. */
export function tuneCollector({ pages, collection }: Settings): void {
  if (pages.length <= 2 && !collection) return;
  // Where memory is plentiful, V8 lets the heap grow to four times what is in use.
  setFlagsFromString("--heap-growing-percent=60");
  // For the thread that compares pixels.
  setFlagsFromString("--expose-gc");
}
