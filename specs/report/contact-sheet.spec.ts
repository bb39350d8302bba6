import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { PNG } from "pngjs";
import { segmentsOf } from "../../src/report/overview/font.js";
import { changed, COLORS, png, reportOf, same, test, writeRun } from "./sample-run.js";

async function sheetOf(dir, report, images = {}) {
  await writeRun(dir, report, { images });
  return PNG.sync.read(await readFile(join(dir, "overview.png")));
}

/** In which thirds of the sheet a colour appears. */
function columnsWith({ data, width }, [red, green, blue]) {
  const columns = new Set();
  for (let at = 0; at < data.length; at += 4) {
    if (data[at] === red && data[at + 1] === green && data[at + 2] === blue)
      columns.add(Math.floor((((at / 4) % width) * 3) / width));
  }
  return [...columns];
}

test("before, after and diff stand in that order", async ({ dir }) => {
  const sheet = await sheetOf(dir, reportOf([changed()]));
  expect([COLORS.before, COLORS.after, [255, 0, 0]].map((color) => columnsWith(sheet, color))).toEqual([[0], [1], [2]]);
});

test("one changed pixel at the foot of a very tall page is in the picture, though the sides differ in size", async ({
  dir,
}) => {
  const size = { width: 100, height: 16_000 };
  const dot = { x: 50, y: 15_990, width: 1, height: 1 };
  const tall = png(COLORS.diff, { size, marks: [dot] });
  const report = reportOf([changed({ after: "tall.png", diff: "tall.png", regions: [dot], causes: [] })]);
  expect(columnsWith(await sheetOf(dir, report, { "tall.png": tall }), [255, 0, 0])).toEqual([1, 2]);
});

test("the sheet stops growing at four rows, and has none for a run without shots", async ({ dir }) => {
  const heightWith = async (count) => {
    const shots = Array.from({ length: count }, (_, index) => changed({ page: `/${index}` }));
    return (await sheetOf(dir, reportOf([...shots, same()]))).height;
  };
  expect(await heightWith(40)).toBe(await heightWith(4));
  expect((await sheetOf(dir, reportOf([], { errors: ["No browser."] }))).height).toBeLessThan(200);
});

test("a damaged image is named", async ({ dir }) => {
  for (const content of ["not a picture", png(COLORS.after).subarray(0, 60)]) {
    const writing = writeRun(dir, reportOf([changed()]), { images: { "page/after.png": content } });
    await expect(writing).rejects.toThrow("The image page/after.png cannot be read");
  }
});

test("every printable ASCII character has a glyph of its own", () => {
  const characters = Array.from({ length: 95 }, (_, index) => String.fromCharCode(32 + index));
  expect(new Set([...characters, "語"].map((character) => JSON.stringify(segmentsOf(character)))).size).toBe(96);
});
