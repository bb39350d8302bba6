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
