import { expect } from "@playwright/test";
import fc from "fast-check";
import { withPages } from "../../src/config/pages.js";
import { pagesOfShard } from "../../src/config/shard.js";
import { test } from "./fixtures.js";

const RUNS = { seed: 6, numRuns: 150 };
const piece = fc.constantFrom("a", "A", "/", "-", "_", ".", "?", "#", "%", "é", "表", "home", "con", "x".repeat(70));
const paths = fc.array(
  fc.array(piece, { maxLength: 4 }).map((pieces) => `/${pieces.join("")}`),
  { maxLength: 30, size: "max" },
);

test("a folder is named after its page", async ({ project }) => {
  const { pages } = await project.settings("/dashboard/1 / /question/2-Café?a=1 /_next/.x /index.html /表");
  expect(pages.map(({ folder }) => folder)).toEqual([
    "dashboard-1",
    "home",
    "question-2-cafe-a-1",
    "next-x",
    "index-html",
    "page",
  ]);
});

test("folders are safe, distinct, and the same in any order", async ({ project }) => {
  const empty = await project.settings();
  const foldersOf = (settings) => Object.fromEntries(settings.pages.map(({ path, folder }) => [path, folder]));
  const holds = (list) => {
    const folders = foldersOf(withPages(empty, list));
    const names = Object.values(folders);
    expect(new Set(names).size).toBe(names.length);
    expect(names.filter((name) => !/^[a-z\d][a-z\d-]{0,79}$/.test(name) || name === "con")).toEqual([]);
    expect(foldersOf(withPages(withPages(empty, list.slice(5).reverse()), list.slice(0, 5)))).toEqual(folders);
  };
  fc.assert(fc.property(paths, holds), RUNS);
});

test("shards are even, cover each page once, and are the same in any order", async ({ project }) => {
  const empty = await project.settings();
  const holds = (list, total) => {
    const { pages } = withPages(empty, list);
    const deal = (order) =>
      Array.from({ length: total }, (_, i) =>
        pagesOfShard(order, { index: i + 1, total })
          .map(({ path }) => path)
          .sort(),
      );
    const shards = deal(pages);
    const sizes = shards.map((shard) => shard.length);
    expect(shards.flat().sort()).toEqual(pages.map(({ path }) => path).sort());
    expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(1);
    expect(deal(pages.toReversed())).toEqual(shards);
  };
  fc.assert(fc.property(paths, fc.integer({ min: 1, max: 7 }), holds), RUNS);
});
