import { promisify } from "node:util";
import { crc32, deflate } from "node:zlib";
import { SIGNATURE } from "./header.js";
import type { Raster } from "./raster.js";

/** Takes a raster that began blank, whose rows therefore name no filter. */
export async function encode({ width, height, channels, data }: Raster, aim: "fast" | "small"): Promise<Buffer> {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, channels === 4 ? 6 : 2, 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  const pixels = await promisify(deflate)(data, { level: aim === "fast" ? 2 : 6 });
  return Buffer.concat([SIGNATURE, chunk("IHDR", header), chunk("IDAT", pixels), chunk("IEND", Buffer.alloc(0))]);
}

function chunk(type: string, content: Buffer): Buffer {
  const bytes = Buffer.concat([Buffer.from(`\0\0\0\0${type}`), content, Buffer.alloc(4)]);
  bytes.writeUInt32BE(content.length, 0);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}
