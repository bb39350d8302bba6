import { expect, test } from "@playwright/test";
import fc from "fast-check";
import { PNG } from "pngjs";
import { decodeRows } from "../../src/png/decode.js";
import { offsetOf } from "../../src/png/raster.js";

test("the decoder agrees with pngjs for every filter and colour type", async () => {
  const size = { width: 5, height: 6 };
  const pixels = fc.uint8Array({ minLength: 120, maxLength: 120 });
  const property = fc.asyncProperty(
    pixels,
    fc.nat(4),
    fc.constantFrom(0, 2, 6),
    fc.integer({ min: 1, max: 6 }),
    async (data, filterType, colorType, rows) => {
      const bytes = PNG.sync.write(Object.assign(new PNG({ ...size }), { data: Buffer.from(data) }), {
        filterType,
        colorType,
      });
      const raster = await decodeRows(bytes, size.height - rows, 99);
      const places = Array.from({ length: rows * size.width }, (_, index) =>
        offsetOf(raster, index % size.width, Math.floor(index / size.width)),
      );
      const expected = [...PNG.sync.read(bytes).data.subarray(-places.length * 4)].filter((_, index) => index % 4 < 3);
      expect(places.flatMap((at) => Array.from(raster.data.subarray(at, at + 3)))).toEqual(expected);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test("a file that is cut short, or is no PNG, is refused", async () => {
  const whole = PNG.sync.write(new PNG({ width: 200, height: 200 }));
  await expect(decodeRows(whole.subarray(0, whole.length / 2))).rejects.toThrow();
  await expect(decodeRows(Buffer.from("<html>".repeat(20)))).rejects.toThrow("not a PNG");
});
