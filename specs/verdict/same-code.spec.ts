import { expect, test } from "@playwright/test";
import { applySameCodeRule } from "../../src/verdict/same-code.js";
import { report, shot } from "../ci/runs.js";

const sameCode = (fields = {}) => report(fields, { codeDiffers: false });

test("equal pixels from equal code are not called the same", () => {
  const result = applySameCodeRule(sameCode({ comparisons: [shot("/a"), shot("/b", "unstable")] }), {
    allowEmpty: false,
  });
  expect(result).toMatchObject({ status: "error", comparisons: [{ status: "error" }, { status: "unstable" }] });
  expect(result.errors).toEqual([expect.stringMatching(/another checkout.*--allow-empty/s)]);
});

test("--allow-empty accepts equal code, but no error", () => {
  const allowed = (fields) => applySameCodeRule(sameCode(fields), { allowEmpty: true });
  expect(allowed({})).toMatchObject({ status: "empty", warnings: [expect.stringContaining("--allow-empty")] });
  expect(allowed({ status: "error", errors: ["The build failed."] }).status).toBe("error");
});

test("a run with a difference, a failed shot, other code or no word on its code is left alone", () => {
  const runs = [
    ...["changed", "error"].map((status) => sameCode({ status, comparisons: [shot("/a"), shot("/b", status)] })),
    ...[true, null].map((codeDiffers) => report({}, { codeDiffers })),
  ];
  for (const run of runs) expect(applySameCodeRule(run, { allowEmpty: false })).toBe(run);
});
