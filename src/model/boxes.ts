import type { Box } from "./report.js";

/** Layout works in 64ths of a pixel, and observations round to hundredths. */
export const EPSILON = 0.02;

export const differ = (a: number, b: number) => Math.abs(a - b) > EPSILON;
export const area = (box: Box) => box.width * box.height;
export const resized = (a: Box, b: Box) => differ(a.width, b.width) || differ(a.height, b.height);
export const shifted = (a: Box, b: Box) => differ(a.x, b.x) || differ(a.y, b.y);

export function overlap(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

export function contains(outer: Box, inner: Box): boolean {
  return (
    outer.x <= inner.x &&
    outer.y <= inner.y &&
    outer.x + outer.width >= inner.x + inner.width &&
    outer.y + outer.height >= inner.y + inner.height
  );
}

export function grown({ x, y, width, height }: Box, by: number): Box {
  return { x: x - by, y: y - by, width: width + 2 * by, height: height + 2 * by };
}

export function union(a: Box, b: Box): Box {
  const x = Math.min(a.x, b.x);
  const y = Math.min(a.y, b.y);
  return {
    x,
    y,
    width: Math.max(a.x + a.width, b.x + b.width) - x,
    height: Math.max(a.y + a.height, b.y + b.height) - y,
  };
}
