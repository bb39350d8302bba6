import { expect, test } from "@playwright/test";
import fc from "fast-check";
import { align } from "../../src/common/align.js";

test("alignment pairs every item that survives a few removals, from either side", () => {
  const lists = fc.tuple(fc.integer({ min: 0, max: 400 }), fc.array(fc.nat(400), { maxLength: 40 }));
  const same = (a, b) => (a === b ? 1 : 0);
  fc.assert(
    fc.property(lists, ([length, removed]) => {
      const all = Array.from({ length }, (_, at) => at);
      const kept = all.filter((item) => !removed.includes(item));
      const expected = kept.map((item) => [item, item]);
      expect(align(all, kept, same)).toEqual(expected);
      expect(align(kept, all, same)).toEqual(expected);
    }),
    { seed: 4, numRuns: 60 },
  );
});
