import { expect, test } from "@playwright/test";
import fc from "fast-check";
import { PNG } from "pngjs";
import { decode } from "../../src/png/decode.js";
import { encode } from "../../src/png/encode.js";

const SIZE = { width: 5, height: 6 };
const pixels = fc.uint8Array({ minLength: 120, maxLength: 120 });

test("what is encoded decodes to the same pixels", () => {
  const property = fc.property(pixels, (data) => {
    expect(decode(encode({ ...SIZE, data }))).toEqual({ ...SIZE, data: Buffer.from(data) });
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

test("a file that is cut short, has a wrong byte or is no PNG is refused", () => {
  const whole = PNG.sync.write(new PNG({ width: 20, height: 20 }), { deflateLevel: 0 });
  const altered = Buffer.from(whole);
  altered[200] ^= 1;
  expect(() => decode(whole.subarray(0, whole.length / 2))).toThrow("damaged or cut short");
  expect(() => decode(altered)).toThrow("damaged or cut short");
  expect(() => decode(Buffer.from("<html>".repeat(20)))).toThrow("not a PNG");
});
