import type { Probe, ProbeRules } from "./protocol.js";
import type { Roots } from "./roots.js";

/** Removes one source of noise. It runs on every probe, so it must do nothing the second time. */
export type Stabiliser = (roots: Roots, rules: ProbeRules) => Partial<Probe>;
