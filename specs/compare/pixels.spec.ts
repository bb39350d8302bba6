import { expect, test } from "@playwright/test";
import fc from "fast-check";
import pixelmatch from "pixelmatch";
import { comparePixels } from "../../src/compare/pixels.js";
import { findRegions, MOST_REGIONS } from "../../src/compare/regions.js";
import { offsetOf } from "../../src/png/raster.js";

const EXACT = { threshold: 0, ignore: [] };

function solid(width, height, rgb = [255, 255, 255]) {
  return { width, height, data: new Uint8Array(Buffer.alloc(width * height * 4, Buffer.from([...rgb, 255]))) };
}

function withDots(image, dots, rgb = [0, 0, 0]) {
  const data = image.data.slice();
  for (const [x, y] of dots) data.set(rgb, offsetOf(image, x, y));
  return { ...image, data };
}

const colourAt = (image, x, y) => [...image.data.subarray(offsetOf(image, x, y)).subarray(0, 3)];

test("row by row, it counts what pixelmatch counts in the whole image", () => {
  const level = fc.constantFrom(255, 255, 255, 255, 254, 128);
  const image = fc.array(level, { minLength: 48, maxLength: 48 }).map((levels) => ({
    width: 3,
    height: 4,
    data: Uint8Array.from(levels, (value, at) => (at % 4 === 3 ? 255 : value)),
  }));
  const agrees = fc.property(image, image, fc.constantFrom(0, 0.1), (before, after, threshold) => {
    const expected = pixelmatch(after.data, before.data, undefined, 3, 4, { threshold, includeAA: true });
    expect(comparePixels(before, after, { threshold, ignore: [] }).changedPixels).toBe(expected);
  });
  fc.assert(agrees, { seed: 3, numRuns: 300 });
});

test("the least change of any colour is a change", () => {
  const channel = fc.integer({ min: 0, max: 255 });
  const faintest = fc.property(fc.tuple(channel, channel, channel), fc.nat(2), (rgb, which) => {
    const nudged = rgb.with(which, rgb[which] ^ 1);
    return comparePixels(solid(2, 2, rgb), solid(2, 2, nudged), EXACT).changedPixels === 4;
  });
  fc.assert(faintest, {
    seed: 1,
    numRuns: 2000,
    examples: [
      [[0, 0, 0], 2],
      [[255, 255, 255], 2],
    ],
  });
});

test("a pixel that looks like anti-aliasing counts", () => {
  const blackColumns = [0, 1, 2, 3, 4].flatMap((y) => [
    [0, y],
    [1, y],
  ]);
  const edge = withDots(solid(5, 5), blackColumns);
  const [before, after] = [120, 140].map((grey) => withDots(edge, [[2, 2]], [grey, grey, grey]));
  expect(comparePixels(before, after, EXACT).changedPixels).toBe(1);
});

test("one pixel in a huge image is a change, with a box of its own", () => {
  const page = solid(1280, 2000);
  expect(comparePixels(page, withDots(page, [[1279, 1999]]), EXACT)).toMatchObject({
    changedPixels: 1,
    regions: [{ x: 1279, y: 1999, width: 1, height: 1 }],
  });
});

test("a change of size is a change, even where the extra pixels are white", () => {
  const { changedPixels, picture } = comparePixels(solid(10, 12), solid(11, 10), EXACT);
  expect(changedPixels).toBe(11 * 12 - 10 * 10);
  expect(picture).toMatchObject({ width: 11, height: 12 });
  expect(colourAt(picture, 0, 11)).toEqual([255, 0, 0]);
});

test("an ignored area is drawn amber and not counted, and hides nothing beside it", () => {
  const page = solid(40, 10);
  const ignore = [{ x: -5, y: -5, width: 10, height: 100 }];
  const { changedPixels, picture } = comparePixels(
    page,
    withDots(page, [
      [4, 4],
      [5, 4],
    ]),
    { threshold: 0, ignore },
  );
  expect(changedPixels).toBe(1);
  expect([colourAt(picture, 4, 4), colourAt(picture, 5, 4)]).toEqual([
    [255, 170, 0],
    [255, 0, 0],
  ]);
});

test("pixelmatch's usual threshold would miss a token mix-up", () => {
  const [white, grey] = [solid(4, 4), solid(4, 4, [240, 240, 240])];
  expect(comparePixels(white, grey, { threshold: 0.1, ignore: [] }).changedPixels).toBe(0);
  expect(comparePixels(white, grey, EXACT).changedPixels).toBe(16);
});

test("regions cover every changed pixel, and stay few", () => {
  const size = { width: 997, height: 600 };
  const dots = fc.array(fc.nat(size.width * size.height - 1), { maxLength: 900, size: "max" });
  const covers = fc.property(dots, (indexes) => {
    const mask = new Uint8Array(size.width * size.height);
    for (const index of indexes) mask[index] = 1;
    const regions = findRegions(mask, size);
    const isCovered = (index) => {
      const [x, y] = [index % size.width, Math.floor(index / size.width)];
      return regions.some((box) => x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height);
    };
    return regions.length <= MOST_REGIONS && indexes.every(isCovered);
  });
  fc.assert(covers, { seed: 2, numRuns: 30 });
});

test("the two edges of an image are not neighbours", () => {
  const page = solid(64, 32);
  expect(
    comparePixels(
      page,
      withDots(page, [
        [63, 7],
        [0, 8],
      ]),
      EXACT,
    ).regions,
  ).toHaveLength(2);
});
