import { setFlagsFromString } from "node:v8";

const FOR_MEMORY = [
  // Where memory is plentiful, V8 lets garbage grow to three times what is in use before it collects.
  "--heap-growing-percent=60",
  // For the thread that compares pixels.
  "--expose-gc",
];

/**
 * A run is short and shares its cores with a browser. Node 20 spends over a second of them on optimising code that has
 * all but finished, so it is told to leave lukewarm code alone. Later engines have a cheaper tier, and other flags.
 */
const FOR_NODE_20 = ["--interrupt-budget=1000000", "--no-wasm-tier-up", "--no-wasm-dynamic-tiering"];

/** For the command alone: a program that imports the package keeps its own settings. */
export function tuneEngine(): void {
  const flags = process.versions.node.startsWith("20.") ? [...FOR_MEMORY, ...FOR_NODE_20] : FOR_MEMORY;
  for (const flag of flags) setFlagsFromString(flag);
}
