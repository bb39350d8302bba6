// Pixels in and out of PNG files, as far as the contact sheet needs it. It is on the critical path of every run, and
// pngjs, which decodes whole images on the main thread, takes several times as long as reading just the rows in use.
import { promisify } from "node:util";
import { createInflate, crc32, deflate } from "node:zlib";
import type { Size } from "../../model/report.js";
import type { PngFile } from "../png-file.js";

export interface Raster extends Size {
  data: Uint8Array;
  /** Bytes to a pixel, the first three being red, green and blue. */
  channels: number;
  /** Each row has one leading byte, in which PNG names the row's filter. */
  stride: number;
}

const CHANNELS_OF_COLOR_TYPE: Record<number, number> = { 2: 3, 6: 4 };

export function blankRaster({ width, height }: Size, channels = 3): Raster {
  const stride = width * channels + 1;
  return { width, height, channels, stride, data: new Uint8Array(stride * height) };
}

export function offsetOf({ stride, channels }: Raster, x: number, y: number): number {
  return y * stride + 1 + x * channels;
}

/** The top `rows` rows of an image. */
export async function decodeTop({ bytes, width, height }: PngFile, rows: number): Promise<Raster> {
  const [depth, colorType = 0, , , interlaced] = bytes.subarray(24, 29);
  const channels = depth === 8 && !interlaced ? CHANNELS_OF_COLOR_TYPE[colorType] : undefined;
  const raster = blankRaster({ width, height: Math.min(height, rows) }, channels ?? 4);
  if (channels) {
    await inflateInto(raster.data, bytes);
    for (let y = 0; y < raster.height; y++) unfilterRow(raster, y);
    return raster;
  }
  // Browsers write no other kind, but an optimiser may have been over a stored run.
  const { data } = (await import("pngjs")).PNG.sync.read(bytes);
  for (let y = 0; y < raster.height; y++) {
    raster.data.set(data.subarray(y * width * 4, (y + 1) * width * 4), offsetOf(raster, 0, y));
  }
  return raster;
}

async function inflateInto(target: Uint8Array, png: Buffer): Promise<void> {
  const parts: Buffer[] = [];
  for (let at = 8; at + 12 <= png.length; at += png.readUInt32BE(at) + 12) {
    if (png.toString("latin1", at + 4, at + 8) === "IDAT")
      parts.push(png.subarray(at + 8, at + 8 + png.readUInt32BE(at)));
  }
  let filled = 0;
  for await (const chunk of createInflate({ chunkSize: 1 << 20 }).end(Buffer.concat(parts))) {
    filled += (chunk as Buffer).copy(target, filled);
    if (filled === target.length) return;
  }
  throw new Error("it ends early");
}

function unfilterRow({ data, stride, channels }: Raster, y: number): void {
  const start = y * stride + 1;
  const end = start + stride - 1;
  const filter = data[start - 1];
  const above = (at: number) => (y > 0 ? data[at - stride]! : 0);
  if (filter === 1) {
    for (let at = start + channels; at < end; at++) data[at]! += data[at - channels]!;
  } else if (filter === 2) {
    if (y > 0) for (let at = start; at < end; at++) data[at]! += data[at - stride]!;
  } else if (filter === 3) {
    for (let at = start; at < end; at++)
      data[at]! += ((at - start < channels ? 0 : data[at - channels]!) + above(at)) >> 1;
  } else if (filter === 4) {
    for (let at = start; at < start + channels; at++) data[at]! += above(at);
    for (let at = start + channels; at < end; at++)
      data[at]! += paeth(data[at - channels]!, above(at), above(at - channels));
  }
}

function paeth(left: number, up: number, upLeft: number): number {
  if (up === upLeft) return left;
  const fromLeft = Math.abs(up - upLeft);
  const fromUp = Math.abs(left - upLeft);
  const fromUpLeft = Math.abs(left + up - 2 * upLeft);
  return fromLeft <= fromUp && fromLeft <= fromUpLeft ? left : fromUp <= fromUpLeft ? up : upLeft;
}

/** Takes a raster of three channels whose rows are unfiltered. */
export async function encode({ width, height, data }: Raster): Promise<Buffer> {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 2, 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  const pixels = await promisify(deflate)(data, { level: 2, chunkSize: 1 << 20 });
  const signature = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
  return Buffer.concat([signature, chunk("IHDR", header), chunk("IDAT", pixels), chunk("IEND", Buffer.alloc(0))]);
}

function chunk(type: string, content: Buffer): Buffer {
  const bytes = Buffer.concat([Buffer.from(`\0\0\0\0${type}`), content, Buffer.alloc(4)]);
  bytes.writeUInt32BE(content.length, 0);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}
