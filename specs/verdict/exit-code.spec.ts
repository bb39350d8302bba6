import { expect, test } from "@playwright/test";
import { exitCodeOf } from "../../src/verdict/exit-code.js";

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

const snap = { probablyIntended: true, regions: [0], notes: [] };
const other = { ...snap, probablyIntended: false };

for (const [name, causes, regions, exitCode] of [
  ["only snaps", [snap], 1, 0],
  ["a snap and an edit with no effect", [snap, { ...other, regions: [] }], 1, 0],
  ["a snap and another cause", [snap, other], 1, 1],
  ["a snap and a lost cursor", [snap, { ...other, regions: [], notes: ["changes no pixel"] }], 1, 1],
  ["a snap and a region that it does not account for", [snap], 2, 1],
  ["no cause at all", [], 0, 1],
]) {
  test(`--accept-snaps with ${name} exits ${exitCode}`, () => {
    const comparisons = [{ status: "changed", causes, regions: Array(regions).fill({}) }];
    const report = { status: "changed", comparisons, findings: [], run: { before: { kind: "git" } } };
    expect([true, false].map((acceptSnaps) => exitCodeOf(report, { failOn: "changed", acceptSnaps }))).toEqual([
      exitCode,
      1,
    ]);
  });
}
