import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { PNG } from "pngjs";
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

test("a hairline still shows where a wide shot is shrunk", async ({ dir }) => {
  const size = { width: 3840, height: 300 };
  const regions = [{ x: 0, y: 0, ...size }];
  for (let x = 1000; x < 1008; x++) {
    const wide = png([0, 0, 0], { size, marks: [{ x, y: 0, width: 1, height: 300 }], mark: [0, 255, 0] });
    const report = reportOf([changed({ before: null, after: "wide.png", diff: null, regions, causes: [] })]);
    const { data } = await sheetOf(dir, report, { "wide.png": wide });
    const isGreenish = (_, at) => at % 4 === 0 && data[at] === 0 && data[at + 1] > 10;
    expect(data.some(isGreenish), `a line at ${x}`).toBe(true);
  }
});

test("letters beyond ASCII are told apart, and a long label ends inside the margin", async ({ dir }) => {
  const saying = (text) => sheetOf(dir, reportOf([], { errors: [text] }));
  const pictures = new Set();
  for (const letter of "eéèЖДΩ→") pictures.add((await saying(letter)).data.toString("base64"));
  expect(pictures.size).toBe(7);

  const { data, width, height } = await saying("A long\0 error.\n".repeat(5000));
  const isWhiteAtFoot = (from, to) =>
    Array.from({ length: 40 }, (_, up) => (height - 1 - up) * width).every((row) =>
      data.subarray((row + from) * 4, (row + to) * 4).every((level) => level === 255),
    );
  expect([isWhiteAtFoot(width - 80, width - 28), isWhiteAtFoot(width - 27, width)]).toEqual([false, true]);
});
