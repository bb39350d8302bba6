import type { Cause } from "../model/report.js";

/** The causes that a second pair of loads repeated with the same values. Noise would not repeat exactly. */
export function repeatedCauses(first: Cause[], second: Cause[]): Cause[] {
  const identityOf = ({ kind, property, before, after }: Cause) => JSON.stringify([kind, property, before, after]);
  const again = new Set(second.map(identityOf));
  return first.filter((cause) => (cause.kind === "style" || cause.kind === "text") && again.has(identityOf(cause)));
}
