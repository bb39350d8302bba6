import { cp, readFile, rm, symlink } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { UserError } from "../../src/common/user-error.js";
import { reportJsonSchema } from "../../src/report/json-schema.js";
import { readStoredRun } from "../../src/report/stored-run.js";
import { writeReports } from "../../src/report/write-reports.js";
import { changed, mixedReport, reportOf, test, writeFiles, writeRun } from "./sample-run.js";

test("report.schema.json is current (else run node scripts/report-schema.js)", async () => {
  const published = await readFile(new URL("../../report.schema.json", import.meta.url), "utf8");
  expect(JSON.parse(published)).toEqual(reportJsonSchema());
});

// The stored run stands for users' baselines. Never update it to make this pass.
test("a run stored in format 1 still opens and renders", async ({ dir }) => {
  await cp(new URL("stored/format-1", import.meta.url), dir, { recursive: true });
  const report = await readStoredRun(dir);
  expect(report.comparisons).toHaveLength(7);
  await writeReports(report, dir, { budgetBytes: 25e6 });
  expect(await readFile(join(dir, "index.html"), "utf8")).toContain("--mb-color-text-primary");
});

test("what is written reads back the same", async ({ dir }) => {
  await writeRun(dir, mixedReport());
  expect(await readStoredRun(dir)).toEqual(mixedReport());
});

test("only a missing folder or report.json means there is no run", async ({ dir }) => {
  expect(await readStoredRun(dir)).toBeUndefined();
  expect(await readStoredRun(join(dir, "absent"))).toBeUndefined();
  await writeFiles(dir, { "report.json/inside": "", file: "" });
  await expect(readStoredRun(dir)).rejects.toThrow("cannot be read");
  await expect(readStoredRun(join(dir, "file"))).rejects.toThrow("cannot be read");
});

const withShot = (fields) => JSON.stringify(reportOf([changed({ before: null, after: null, diff: null, ...fields })]));

for (const [name, json, message] of [
  ["cut short", '{"formatVersion": 1', "it is not JSON"],
  ["null", "null", "its top"],
  ["a newer format", '{"formatVersion": 2}', "formatVersion 2"],
  ["a wrong field", withShot({ theme: "sepia" }), "comparisons[0].theme"],
  [
    "a path that climbs",
    withShot({ after: "a/../../x.png" }),
    'comparisons[0].after is "a/../../x.png", which is not a path inside',
  ],
  ["an absolute path", withShot({ diff: "/x.png" }), 'comparisons[0].diff is "/x.png", which is not a path inside'],
  ["a Windows path", withShot({ before: "..\\x.png" }), "not a path inside"],
  ["a missing image", withShot({ after: "gone.png" }), 'comparisons[0].after is "gone.png", which is missing'],
]) {
  test(`refuses ${name}`, async ({ dir }) => {
    await writeFiles(dir, { "report.json": json });
    const error = await readStoredRun(dir).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UserError);
    expect(error.message).toContain(message);
  });
}

test("refuses an image that is a link out of the folder", async ({ dir }) => {
  await writeRun(join(dir, "run"), reportOf([changed()]));
  await writeFiles(dir, { "outside.png": "" });
  await rm(join(dir, "run/page/after.png"));
  await symlink(join(dir, "outside.png"), join(dir, "run/page/after.png"));
  await expect(readStoredRun(join(dir, "run"))).rejects.toThrow("a link that leaves");
});
