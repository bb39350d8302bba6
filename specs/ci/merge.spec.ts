import { readdir, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { mergeRuns } from "../../src/ci/merge.js";
import { pagesOfShard } from "../../src/config/shard.js";
import { applySameCodeRule } from "../../src/verdict/same-code.js";
import { report, shot, store, test } from "./runs.js";

/** Shard 1 of 2 has /a and shard 2 has /b, unless the fields say otherwise. */
function shard(index, fields = {}, run = {}) {
  const comparisons = [shot(index === 1 ? "/a" : "/b")];
  return report({ comparisons, ...fields }, { pages: ["/b", "/a"], shard: { index, total: 2 }, ...run });
}

async function merge(folder, ...shards) {
  for (const [position, run] of shards.entries()) await store(join(folder, "shards", `job-${position}`), run);
  return mergeRuns([join(folder, "shards")], join(folder, "staging"));
}

test("100 pages in 4 shards, given in any order, merge to the unsharded report", async ({ folder }) => {
  const pages = Array.from({ length: 100 }, (_, index) => `/page-${(index * 37) % 100}`);
  const statusOf = (index) => ["same", "changed", "same", "unstable", "new"][index % 5];
  const comparisons = pages.flatMap((page, index) => [shot(page, statusOf(index)), shot(page, "same", "dark")]);
  const findings = [{ rule: "cascade", message: "No.", file: "a.module.css", line: 1, advice: false }];
  const common = { status: "changed", findings, warnings: ["The lockfile changed."] };
  const dirs = [];
  for (const index of [3, 1, 4, 2]) {
    const facts = { pages, shard: { index, total: 4 } };
    const own = pagesOfShard(
      pages.map((path) => ({ path })),
      facts.shard,
    ).map(({ path }) => path);
    const run = report({ ...common, comparisons: comparisons.filter(({ page }) => own.includes(page)) }, facts);
    dirs.push(await store(join(folder, `job-${index}`), run, [`_observed/${index}/dom.json`, "index.html"]));
  }

  const staging = join(folder, "staging");
  expect(await mergeRuns(dirs, staging)).toEqual(report({ ...common, comparisons }, { pages }));
  const files = (await readdir(staging, { recursive: true })).filter((path) => path.includes("."));
  expect(files).toHaveLength(400 + 20 + 4);
  for (const path of ["_observed/4/dom.json", "page-37/diff-light-desktop.png"]) {
    expect(await readFile(join(staging, path), "utf8")).toBe(path);
  }
});

const MISMATCHES = {
  '"before" commit': { before: { kind: "git", label: "HEAD", commit: "3333333" } },
  '"after" commit': { after: { commit: "3333333", branch: "main", uncommitted: false } },
  themes: { themes: ["light", "dark"] },
  viewports: { viewports: [{ name: "desktop", width: 1280, height: 900, scale: 2 }] },
  "list of pages": { pages: ["/b", "/c"] },
  browser: { browser: { name: "chromium", version: "151", platform: "linux" } },
  "version of mb-visual-check": { toolVersion: "1.0.1" },
  "number of shards": { shard: { index: 2, total: 3 } },
};

test("shards of different runs are refused, by what differs, and nothing is copied", async ({ folder }) => {
  for (const [fact, run] of Object.entries(MISMATCHES)) {
    await expect(merge(folder, shard(1), shard(2, {}, run))).rejects.toThrow(`differ in their ${fact}:`);
  }
  expect(await readdir(folder)).toEqual(["shards"]);
});

test("missing, repeated and overlapping shards are refused", async ({ folder }) => {
  await expect(merge(folder, shard(2))).rejects.toThrow("these are missing: 1/2.");
  await expect(merge(folder, shard(1), shard(2, { comparisons: [shot("/a")] }))).rejects.toThrow("/a appears twice");
  await expect(merge(folder, shard(1), shard(2), shard(2))).rejects.toThrow("Shard 2/2 appears twice");
});

test("folders that hold no whole shard are refused", async ({ folder }) => {
  const refusal = (dir) => expect(mergeRuns([dir], join(folder, "staging"))).rejects;
  await refusal(folder).toThrow("holds no shard");
  await refusal(join(folder, "absent")).toThrow("cannot be read");
  await refusal(await store(join(folder, "whole"), report())).toThrow("is whole, not a shard");
  await rm(join(await store(join(folder, "torn"), shard(1)), "a"), { recursive: true });
  await refusal(join(folder, "torn")).toThrow("is missing");
});

test("an earlier merge beside the shards is passed over", async ({ folder }) => {
  expect((await merge(folder, shard(1), report(), shard(2))).comparisons).toHaveLength(2);
});

test("one shard that rendered a file is enough, and the run spans all shards", async ({ folder }) => {
  const files = (...answers) => answers.map((rendered, index) => ({ path: `${index}.tsx`, rendered }));
  const merged = await merge(
    folder,
    shard(1, { changedFiles: files(false, null, false, false) }, { startedAt: "2026-01-01T00:00:05.000Z" }),
    shard(2, { changedFiles: files(true, true, null, false) }),
  );
  expect(merged.changedFiles).toEqual(files(true, true, null, false));
  expect(merged.run).toMatchObject({ startedAt: "2026-01-01T00:00:00.000Z", durationMs: 6000 });
});

test("a shard with no pages has no say", async ({ folder }) => {
  const file = (rendered) => ({ changedFiles: [{ path: "a.tsx", rendered }] });
  const idle = shard(1, { status: "empty", comparisons: [], ...file(null) }, { pages: ["/b"], browser: null });
  expect(await merge(folder, idle, shard(2, file(false), { pages: ["/b"] }))).toMatchObject({
    status: "same",
    ...file(false),
    run: { browser: { version: "150" } },
  });
});

test("a quiet night stays empty", async ({ folder }) => {
  const quiet = { status: "empty", comparisons: [] };
  expect(await merge(folder, shard(1, quiet), shard(2, quiet))).toMatchObject({ status: "empty", errors: [] });
});

test("a shard that failed fails the run, and the results of the others are kept", async ({ folder }) => {
  const failed = shard(1, { status: "error", comparisons: [], errors: ["Could not sign in."] }, { browser: null });
  expect(await merge(folder, failed, shard(2))).toMatchObject({
    status: "error",
    comparisons: [{ page: "/b" }],
    errors: ["In shard 1/2: Could not sign in.", "No shard compared /a."],
  });
});

test("a change that reaches the pages of one shard vouches for all", async ({ folder }) => {
  const verdict = async (second) => {
    const merged = await merge(folder, shard(1, {}, { codeDiffers: false }), shard(2, {}, { codeDiffers: second }));
    return applySameCodeRule(merged, { allowEmpty: false }).status;
  };
  expect([await verdict(true), await verdict(false)]).toEqual(["same", "error"]);
});
