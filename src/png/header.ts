import type { Size } from "../model/report.js";

const OPENING = Buffer.from("\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "latin1");
const HEADER_BYTES = 33;

function isPng(bytes: Buffer): boolean {
  return bytes.length >= HEADER_BYTES && OPENING.equals(bytes.subarray(0, OPENING.length));
}

export function isWholePng(bytes: Buffer): boolean {
  return isPng(bytes) && bytes.subarray(-8).toString("latin1").startsWith("IEND");
}

/** Read from the header, without decoding. */
export function sizeOfPng(bytes: Buffer): Size {
  if (!isPng(bytes)) throw new Error("it is not a PNG file");
  return { width: bytes.readUInt32BE(16), height: bytes.readUInt32BE(20) };
}
