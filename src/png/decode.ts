// This is on the critical path of every run, and pngjs takes several times as long and can only decode whole images.
import { createInflate } from "node:zlib";
import { sizeOfPng } from "./header.js";
import { blankRaster, offsetOf, type Raster } from "./raster.js";

const CHANNELS_OF_COLOR_TYPE: Record<number, number> = { 2: 3, 6: 4 };

/** A band of an image's rows, as far as the image has them. Those above it pass through, and are not kept. */
export async function decodeRows(bytes: Buffer, top = 0, count = Infinity): Promise<Raster> {
  const { width, height } = sizeOfPng(bytes);
  const [depth, colorType = 0, , , interlaced] = bytes.subarray(24, 29);
  const channels = depth === 8 && !interlaced ? CHANNELS_OF_COLOR_TYPE[colorType] : undefined;
  const band = blankRaster({ width, height: Math.max(0, Math.min(count, height - top)) }, channels ?? 4);
  if (band.height === 0) return band;
  if (channels) return inflateInto(band, top, bytes);

  // Browsers write no other kind, but an optimiser may have been over a stored run.
  const { data } = (await import("pngjs")).PNG.sync.read(bytes);
  for (let y = 0; y < band.height; y++) {
    band.data.set(data.subarray((top + y) * width * 4, (top + y + 1) * width * 4), offsetOf(band, 0, y));
  }
  return band;
}

/** Two views of the same memory. */
interface Row {
  bytes: Uint8Array;
  words: Int32Array;
}

function blankRow({ stride }: Raster): Row {
  const words = new Int32Array(Math.ceil(stride / 4));
  return { words, bytes: new Uint8Array(words.buffer, 0, stride) };
}

async function inflateInto(band: Raster, top: number, png: Buffer): Promise<Raster> {
  let [row, above] = [blankRow(band), blankRow(band)];
  let filled = 0;
  let y = -top;
  for await (const chunk of createInflate({ chunkSize: 1 << 19 }).end(pixelStreamOf(png)) as AsyncIterable<Buffer>) {
    for (let taken = 0; taken < chunk.length;) {
      const copied = chunk.copy(row.bytes, filled, taken);
      taken += copied;
      filled += copied;
      if (filled < band.stride) break;
      unfilter(row, above, band.channels);
      if (y >= 0) band.data.set(row.bytes, y * band.stride);
      if (++y === band.height) return band;
      [row, above, filled] = [above, row, 0];
    }
  }
  throw new Error("it ends early");
}

function pixelStreamOf(png: Buffer): Buffer {
  const parts: Buffer[] = [];
  for (let at = 8; at + 12 <= png.length; at += png.readUInt32BE(at) + 12) {
    if (png.toString("latin1", at + 4, at + 8) === "IDAT") {
      parts.push(png.subarray(at + 8, at + 8 + png.readUInt32BE(at)));
    }
  }
  return Buffer.concat(parts);
}

function unfilter({ bytes: row, words }: Row, { bytes: above, words: wordsAbove }: Row, channels: number): void {
  const second = 1 + channels;
  switch (row[0]) {
    case 1:
      for (let at = second; at < row.length; at++) row[at]! += row[at - channels]!;
      break;
    case 2:
      addBytes(words, wordsAbove);
      break;
    case 3:
      for (let at = 1; at < row.length; at++) row[at]! += ((at < second ? 0 : row[at - channels]!) + above[at]!) >> 1;
      break;
    case 4:
      for (let at = 1; at < second; at++) row[at]! += above[at]!;
      for (let at = second; at < row.length; at++)
        row[at]! += paeth(row[at - channels]!, above[at]!, above[at - channels]!);
  }
}

/** Adds four bytes at a time, with no carry between them. Chromium's fast encoder uses this filter for every row. */
function addBytes(sums: Int32Array, addends: Int32Array): void {
  for (let at = 0; at < sums.length; at++) {
    const a = sums[at]!;
    const b = addends[at]!;
    sums[at] = ((a & 0x7f7f7f7f) + (b & 0x7f7f7f7f)) ^ ((a ^ b) & ~0x7f7f7f7f);
  }
}

function paeth(left: number, up: number, upLeft: number): number {
  if (up === upLeft) return left;
  const fromLeft = Math.abs(up - upLeft);
  const fromUp = Math.abs(left - upLeft);
  const fromUpLeft = Math.abs(left + up - 2 * upLeft);
  return fromLeft <= fromUp && fromLeft <= fromUpLeft ? left : fromUp <= fromUpLeft ? up : upLeft;
}
