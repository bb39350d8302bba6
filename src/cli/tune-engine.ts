import { setFlagsFromString } from "node:v8";

/**
 * A run is short and shares its cores with a browser. Node 20 spends over a second of them on optimising code that has
 * all but finished, so it is told to leave lukewarm code alone. Later engines have a cheaper tier, and other flags.
 */
export function tuneEngine(): void {
  if (!process.versions.node.startsWith("20.")) return;
  for (const flag of ["--interrupt-budget=1000000", "--no-wasm-tier-up", "--no-wasm-dynamic-tiering"]) {
    setFlagsFromString(flag);
  }
}
