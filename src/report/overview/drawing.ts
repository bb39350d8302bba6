import type { Box } from "../../model/report.js";
import { offsetOf, type Raster } from "../../png/raster.js";
import { clamp } from "../framing.js";
import { ADVANCE, drawable, type Point, segmentsOf } from "./font.js";

export type Color = readonly [red: number, green: number, blue: number];

export interface Pen {
  /** The height of a capital, in pixels. */
  size: number;
  color: Color;
  bold?: boolean;
}

export function fill(sheet: Raster, { x, y, width, height }: Box, color: Color): void {
  const row = Buffer.alloc(width * 3, Buffer.from(color));
  for (let line = y; line < y + height; line++) sheet.data.set(row, offsetOf(sheet, x, line));
}

/** The edges of a box, as far as they lie inside `bounds`. */
export function outline(sheet: Raster, box: Box, bounds: Box, color: Color): void {
  const thickness = 2;
  const edges = [
    { ...box, height: thickness },
    { ...box, width: thickness },
    { ...box, y: box.y + box.height - thickness, height: thickness },
    { ...box, x: box.x + box.width - thickness, width: thickness },
  ];
  for (const edge of edges) {
    const x = Math.round(Math.max(edge.x, bounds.x));
    const y = Math.round(Math.max(edge.y, bounds.y));
    const width = Math.round(Math.min(edge.x + edge.width, bounds.x + bounds.width)) - x;
    const height = Math.round(Math.min(edge.y + edge.height, bounds.y + bounds.height)) - y;
    if (width > 0 && height > 0) fill(sheet, { x, y, width, height }, color);
  }
}

/** Shrinks `part` of an image into `cell`. Each pixel is the mean of those it covers, so no hairline is skipped. */
export function drawImage(sheet: Raster, cell: Box, image: Raster, part: Box): void {
  const { data, channels } = image;
  const shrink = part.width / cell.width;
  const edges = (from: number, count: number, limit: number) =>
    Int32Array.from({ length: count + 1 }, (_, index) => Math.min(limit, from + Math.round(index * shrink)));
  const [xs, ys] = [edges(part.x, cell.width, image.width), edges(part.y, cell.height, image.height)];
  for (let row = 0; row < cell.height && ys[row]! < image.height; row++) {
    const [top, bottom] = [ys[row]!, ys[row + 1]!];
    let to = offsetOf(sheet, cell.x, cell.y + row);
    for (let column = 0; column < cell.width && xs[column]! < image.width; column++) {
      const across = xs[column + 1]! - xs[column]!;
      let red = 0;
      let green = 0;
      let blue = 0;
      for (let y = top; y < bottom; y++) {
        const start = offsetOf(image, xs[column]!, y);
        for (let at = start; at < start + across * channels; at += channels) {
          red += data[at]!;
          green += data[at + 1]!;
          blue += data[at + 2]!;
        }
      }
      const count = across * (bottom - top);
      sheet.data[to++] = red / count;
      sheet.data[to++] = green / count;
      sheet.data[to++] = blue / count;
    }
  }
}

/** One line, cut short with dots at `right`. Returns where the next text can start. */
export function drawText(sheet: Raster, text: string, [x, top]: Point, right: number, pen: Pen): number {
  const advance = Math.round((ADVANCE * pen.size) / 6);
  const room = Math.max(0, Math.floor((right - x) / advance));
  const all = drawable(text.slice(0, 1000));
  const characters = all.length > room ? [...all.slice(0, Math.max(0, room - 3)), ..."..."].slice(0, room) : all;
  characters.forEach((character, index) => {
    inkOf(character, pen).forEach((row, y) => {
      blendRow(sheet.data, offsetOf(sheet, x + index * advance - BLEED, top + y - BLEED), row, pen.color);
    });
  });
  return x + characters.length * advance;
}

function blendRow(data: Uint8Array, start: number, covers: Float32Array, color: Color): void {
  for (let x = 0; x < covers.length; x++) {
    if (covers[x] === 0) continue;
    for (let channel = 0, at = start + x * 3; channel < 3; channel++, at++) {
      data[at]! += Math.round((color[channel]! - data[at]!) * covers[x]!);
    }
  }
}

/** How much of each pixel a glyph covers, by the pixel's row and column. Both start at `-BLEED`. */
type Ink = Float32Array[];
const BLEED = 4;
const inks = new Map<string, Ink>();

function inkOf(character: string, { size, bold }: Pen): Ink {
  const key = `${character}${size}${bold}`;
  const known = inks.get(key);
  if (known) return known;
  const unit = size / 6;
  const radius = (bold ? 0.52 : 0.36) * unit;
  const ink = Array.from({ length: Math.ceil(8 * unit) + 2 * BLEED }, () => new Float32Array(size + 2 * BLEED));
  for (const segment of segmentsOf(character)) {
    const [from, to] = segment.map((point): Point => [point[0] * unit + BLEED, point[1] * unit + BLEED]);
    // A dot has to be fatter than a line to look as heavy.
    stroke(ink, from!, to!, segment[0] === segment[1] ? radius * 1.3 : radius);
  }
  inks.set(key, ink);
  return ink;
}

function stroke(ink: Ink, from: Point, to: Point, radius: number): void {
  const reach = radius + 0.5;
  for (let y = Math.ceil(Math.min(from[1], to[1]) - reach); y < Math.max(from[1], to[1]) + reach; y++) {
    for (let x = Math.ceil(Math.min(from[0], to[0]) - reach); x < Math.max(from[0], to[0]) + reach; x++) {
      ink[y]![x] = clamp(reach - distanceTo(from, to, x, y), ink[y]![x]!, 1);
    }
  }
}

function distanceTo(from: Point, to: Point, x: number, y: number): number {
  const dx = to[0] - from[0];
  const dy = to[1] - from[1];
  const length = dx * dx + dy * dy;
  const along = length === 0 ? 0 : clamp(((x - from[0]) * dx + (y - from[1]) * dy) / length, 0, 1);
  return Math.sqrt((x - from[0] - along * dx) ** 2 + (y - from[1] - along * dy) ** 2);
}
