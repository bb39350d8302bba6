import { once } from "node:events";
import { test as base, expect } from "@playwright/test";
import { Comparer } from "../../src/compare/comparer.js";

const test = base.extend<{ comparer: Comparer }>({
  comparer: async ({}, use) => {
    const comparer = new Comparer(new URL("mortal-thread.js", import.meta.url));
    await use(comparer);
    await comparer.close();
  },
});

for (const [fate, reason] of [
  ["exit", "exit code 7"],
  ["throw", "out of memory"],
]) {
  test(`a thread that dies of "${reason}" fails its job, and one new thread takes the rest`, async ({ comparer }) => {
    const jobs = ["answer", fate, "answer", "answer"].map((before) => comparer.compare({ before }));
    const [first, failed, third, fourth] = await Promise.allSettled(jobs);
    expect(failed.reason.problem).toBe(`The thread that compares pixels died (${reason}).`);
    expect(third.value.threadId).not.toBe(first.value.threadId);
    expect(fourth.value).toEqual(third.value);
  });
}

test("a thread that dies between jobs fails none", async ({ comparer }) => {
  const [[worker], first] = await Promise.all([once(process, "worker"), comparer.compare({ before: "answer" })]);
  // It is told to die only now, because a thread's error can overtake the reply that it sent before.
  await new Promise((done) => worker.on("exit", done).postMessage({ before: "throw" }));
  expect(await comparer.compare({ before: "answer" })).not.toEqual(first);
});

test("closing ends the job in hand and those that wait", async ({ comparer }) => {
  const jobs = Promise.allSettled(["hang", "answer"].map((before) => comparer.compare({ before })));
  await once(process, "worker");
  await comparer.close();
  expect((await jobs).map(({ reason }) => reason.name)).toEqual(["AbortError", "AbortError"]);
});
