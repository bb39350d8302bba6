// Which part of a shot to show. Pure, because the viewer uses it in the browser too.
import { grown, overlap, union } from "../model/boxes.js";
import type { Box, Cause, Size } from "../model/report.js";

const NEAR = 32;

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

/**
 * The box to show for a cause: its first element with a visible change. If that is wider than `wholeUpTo`, only its
 * changed part is shown, such as a heading's words.
 */
export function focusOf(cause: Pick<Cause, "boxes" | "regions">, regions: Box[], wholeUpTo = 0): Box | undefined {
  const own = cause.regions.flatMap((index) => regions[index] ?? []);
  const box = cause.boxes.find((element) => own.some((region) => overlap(element, region)));
  if (!box) return withNeighbour(cause.boxes[0], own) ?? own[0];
  if (box.width <= wholeUpTo) return box;
  const touching = own.filter((region) => overlap(box, region));
  const x = Math.max(box.x, Math.min(...touching.map((region) => region.x)));
  const y = Math.max(box.y, Math.min(...touching.map((region) => region.y)));
  const right = Math.min(box.x + box.width, Math.max(...touching.map((region) => region.x + region.width)));
  const bottom = Math.min(box.y + box.height, Math.max(...touching.map((region) => region.y + region.height)));
  return { x, y, width: right - x, height: bottom - y };
}

/** An element that only pushed others has no changed pixels, so the nearest changed region is shown with it. */
function withNeighbour(box: Box | undefined, regions: Box[]): Box | undefined {
  const near = box && regions.find((region) => overlap(grown(box, NEAR), region));
  return box && near ? union(box, near) : box;
}

/**
 * A window of the given size inside the image. It is centred on the target, or starts at its top left corner if the
 * target is larger.
 */
export function windowOn(target: Box, size: Size, image: Size): Box {
  const start = (at: number, length: number, span: number, limit: number) =>
    Math.round(clamp(at - (length <= span ? (span - length) / 2 : span / 10), 0, limit - span));
  return {
    x: start(target.x, target.width, size.width, image.width),
    y: start(target.y, target.height, size.height, image.height),
    ...size,
  };
}

/** A window around the target with the frame's shape. It is between one and `mostShrink` times the frame's size. */
export function closeUpOn(target: Box, frame: Size, image: Size, mostShrink: number): Box {
  const needed = 1.15 * Math.max(target.width / frame.width, target.height / frame.height);
  const shrink = clamp(needed, 1, Math.min(mostShrink, image.width / frame.width));
  return windowOn(
    target,
    { width: Math.round(frame.width * shrink), height: Math.round(frame.height * shrink) },
    image,
  );
}

/** The size that holds all of the given ones. */
export function extentOf(sizes: (Size | null | undefined)[]): Size {
  return {
    width: Math.max(1, ...sizes.map((size) => size?.width ?? 0)),
    height: Math.max(1, ...sizes.map((size) => size?.height ?? 0)),
  };
}
