import { expect, test } from "@playwright/test";
import { UserError } from "../../src/common/user-error.js";
import { exitCodeOf } from "../../src/run/exit-code.js";
import { ServedBuild } from "../../src/run/served-build.js";
import { UndoStack } from "../../src/run/undo.js";

for (const [status, before, failOn, exitCode] of [
  ["same", "git", "unstable", 0],
  ["changed", "git", "changed", 1],
  ["changed", "git", "unstable", 1],
  ["changed", "git", "never", 0],
  ["unstable", "git", "changed", 0],
  ["unstable", "git", "unstable", 1],
  ["new", "baseline", "unstable", 0],
  ["new", "git", "changed", 1],
  ["error", "git", "never", 2],
]) {
  test(`${status} against ${before} with --fail-on ${failOn} exits ${exitCode}`, () => {
    const report = {
      status,
      comparisons: [{ status }],
      findings: [{ advice: true }],
      run: { before: { kind: before } },
    };
    expect(exitCodeOf(report, { failOn, failOnFindings: true })).toBe(exitCode);
  });
}

test("undoing runs in reverse, and carries on past an error", async () => {
  const undo = new UndoStack();
  const done = [];
  undo.defer(async () => done.push("first"));
  undo.defer(() => Promise.reject(new UserError("It failed.", "Do this.")));
  undo.defer(async () => done.push("last"));
  expect([await undo.run(), done]).toEqual([["It failed.\nDo this."], ["last", "first"]]);
});

test.describe("work on a build", () => {
  function builds() {
    const made = [];
    const next = () => {
      const stale = new AbortController();
      made.push(stale);
      return { reacted: true, superseded: stale.signal, confirmed: async () => !stale.signal.aborted };
    };
    return { made, served: new ServedBuild({ current: async () => next() }, next(), new AbortController().signal) };
  }

  test("is thrown away, failure and all, when a second build begins", async () => {
    const { made, served } = builds();
    const result = await served.during(async () => {
      if (made.length === 3) return "from the third build";
      made.at(-1).abort();
      if (made.length === 1) throw new Error("A module was missing");
      return "stale";
    });
    expect([result, served.rebuiltUnasked]).toEqual(["from the third build", false]);
  });

  test("is given up when the server never comes to rest", async () => {
    const { made, served } = builds();
    await expect(served.during(async () => made.at(-1).abort())).rejects.toThrow("began a new build 5 times");
  });
});
