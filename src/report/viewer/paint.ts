// Draws the stage. Only what is in view is drawn, so a page 16,000 pixels tall costs no more than a short one.
import { grown, overlap } from "../../model/boxes.js";
import type { Box } from "../../model/report.js";
import type { Camera } from "./camera.js";

/** An image in a pane, from `from` (a share of the pane's width) to its right edge. */
export interface Layer {
  image: HTMLImageElement;
  from?: number;
  opacity?: number;
}

export interface Pane {
  box: Box;
  layers: Layer[];
}

export interface Outline {
  box: Box;
  kind: keyof typeof PENS;
}

const PENS = {
  region: { color: "#f0194b", width: 1.5, dash: [] },
  unstable: { color: "#d98200", width: 2, dash: [6, 4] },
  chosen: { color: "#1a73ff", width: 3, dash: [] },
};
/** In screen pixels, so that an outline neither hides its change nor shrinks with it. */
const OUTLINE_MARGIN = 5;
const GRID_FROM_ZOOM = 12;

export function paintPane(context: CanvasRenderingContext2D, pane: Pane, camera: Camera, outlines: Outline[]): void {
  const area = { ...pane.box, x: 0, y: 0 };
  context.save();
  context.translate(pane.box.x, pane.box.y);
  clip(context, area);
  for (const layer of pane.layers) paintLayer(context, layer, area, camera);
  if (camera.zoom >= GRID_FROM_ZOOM) paintPixelGrid(context, area, camera);
  for (const { box, kind } of outlines) {
    const onScreen = outlineOf(box, camera);
    if (overlap(onScreen, area)) paintOutline(context, onScreen, PENS[kind]);
  }
  for (const { from } of pane.layers) if (from !== undefined) paintDivider(context, from * area.width, area.height);
  context.restore();
}

export function outlineOf(box: Box, camera: Camera): Box {
  return grown(camera.toPane(box), OUTLINE_MARGIN);
}

function clip(context: CanvasRenderingContext2D, { x, y, width, height }: Box): void {
  context.beginPath();
  context.rect(x, y, width, height);
  context.clip();
}

function paintLayer(context: CanvasRenderingContext2D, { image, from, opacity }: Layer, area: Box, camera: Camera) {
  const { x, y, width, height } = camera.toPane({ x: 0, y: 0, width: image.width, height: image.height });
  context.save();
  if (from !== undefined) {
    clip(context, { ...area, x: from * area.width });
    // The image underneath may be the larger one, and must not show through on this side.
    context.clearRect(0, 0, area.width, area.height);
  }
  context.globalAlpha = opacity ?? 1;
  context.strokeStyle = "#8886";
  context.strokeRect(x - 0.5, y - 0.5, width + 1, height + 1);
  context.imageSmoothingEnabled = camera.zoom * devicePixelRatio < 2;
  context.imageSmoothingQuality = "high";
  context.drawImage(image, x, y, width, height);
  context.restore();
}

function paintPixelGrid(context: CanvasRenderingContext2D, area: Box, camera: Camera): void {
  const pixel = camera.toPane({ x: 0, y: 0, width: 1, height: 1 });
  context.fillStyle = "#8883";
  for (let x = pixel.x % pixel.width; x < area.width; x += pixel.width)
    context.fillRect(Math.round(x), 0, 1, area.height);
  for (let y = pixel.y % pixel.height; y < area.height; y += pixel.height)
    context.fillRect(0, Math.round(y), area.width, 1);
}

/** A white halo keeps the line visible on any page. */
function paintOutline(context: CanvasRenderingContext2D, box: Box, pen: (typeof PENS)[Outline["kind"]]): void {
  context.beginPath();
  context.roundRect(box.x, box.y, box.width, box.height, 3);
  context.setLineDash(pen.dash);
  context.strokeStyle = "#fff5";
  context.lineWidth = pen.width + 1;
  context.stroke();
  context.strokeStyle = pen.color;
  context.lineWidth = pen.width;
  context.stroke();
}

function paintDivider(context: CanvasRenderingContext2D, x: number, height: number): void {
  const middle = height / 2;
  context.fillStyle = PENS.chosen.color;
  context.fillRect(x - 1, 0, 2, height);
  context.beginPath();
  context.arc(x, middle, 15, 0, 2 * Math.PI);
  context.fill();
  context.fillStyle = "#fff";
  for (const side of [-1, 1]) {
    context.beginPath();
    context.moveTo(x + side * 3, middle - 5);
    context.lineTo(x + side * 10, middle);
    context.lineTo(x + side * 3, middle + 5);
    context.fill();
  }
}
