import { expect, test } from "@playwright/test";
import { onOneBuild } from "../../src/rebuild/on-one-build.js";

function builds() {
  const made = [];
  const waits = [];
  const next = () => {
    const stale = new AbortController();
    made.push(stale);
    return { reacted: true, superseded: stale.signal, confirmed: async () => waits.push(1) && !stale.signal.aborted };
  };
  const run = (work) => onOneBuild({ current: async () => next() }, next(), new AbortController().signal, work);
  return { made, waits, run };
}

test("work is thrown away, failure and all, when a second build begins", async () => {
  const { made, run } = builds();
  const work = async () => {
    if (made.length === 3) return "from the third build";
    made.at(-1).abort();
    if (made.length === 1) throw new Error("A module was missing");
    return "stale";
  };
  expect((await run({ work, isProof: async () => true })).result).toBe("from the third build");
});

test("work is given up when the server never comes to rest", async () => {
  const { made, run } = builds();
  await expect(run({ work: async () => made.at(-1).abort() })).rejects.toThrow("began a new build 5 times");
});

for (const isProof of [true, false]) {
  test(`a result that is ${isProof ? "" : "no "}proof ${isProof ? "spares" : "waits out"} the quiet period`, async () => {
    const { waits, run } = builds();
    await run({ work: async () => {}, isProof: async () => isProof });
    expect(waits).toHaveLength(isProof ? 0 : 1);
  });
}
