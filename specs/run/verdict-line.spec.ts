import { expect, test } from "@playwright/test";
import { verdictLine } from "../../src/run/verdict-line.js";

for (const [statuses, done, total, elapsedMs, line] of [
  [["same", "same"], 1, 1, 3000, "[1/1] ✓ same  /a"],
  [["same", "changed"], 2, 5, 8000, "[2/5] ≠ changed  /a  (1 of 2 shots; about 12 s left)"],
  [["changed", "error"], 1, 61, 4000, "[1/61] ! failed  /a  (1 of 2 shots; about 4 min left)"],
]) {
  test(line, () => {
    const comparisons = statuses.map((status) => ({ status }));
    expect(verdictLine("/a", comparisons, { done, total, elapsedMs })).toContain(line);
  });
}
