import type { Canvas, Image, SKRSContext2D } from "@napi-rs/canvas";
import { printable } from "../../common/text.js";
import type { Box, Size } from "../../model/report.js";
import { encode } from "../../png/encode.js";
import { FONTS, loadCanvas } from "./load-canvas.js";

export interface Pen {
  /** The font's size, in pixels. */
  size: number;
  color: string;
  bold?: boolean;
}

/** More than any line has room for. */
const MOST_CHARACTERS = 400;
const OUTLINE_WIDTH = 2;

/** A picture to draw on, with no browser. Colours are CSS colours. */
export class Sheet {
  readonly #canvas: Canvas;
  readonly #context: SKRSContext2D;

  constructor({ width, height }: Size) {
    this.#canvas = loadCanvas().createCanvas(width, height);
    this.#context = this.#canvas.getContext("2d");
    // The default quality skips pixels when it shrinks an image, and with them a hairline.
    this.#context.imageSmoothingQuality = "medium";
  }

  fill({ x, y, width, height }: Box, color: string): void {
    this.#context.fillStyle = color;
    this.#context.fillRect(x, y, width, height);
  }

  /** The edges of a box, as far as they lie inside `bounds`. */
  outline({ x, y, width, height }: Box, bounds: Box, color: string): void {
    this.#within(bounds, (context) => {
      context.strokeStyle = color;
      context.lineWidth = OUTLINE_WIDTH;
      context.strokeRect(Math.round(x), Math.round(y), Math.round(width), Math.round(height));
    });
  }

  /** An image scaled onto `place`, as far as that lies inside `bounds`. */
  drawImage(source: Image, place: Box, bounds: Box): void {
    this.#within(bounds, (context) => context.drawImage(source, place.x, place.y, place.width, place.height));
  }

  /** One line, cut short with an ellipsis at `right`. Returns where the next text can start. */
  drawText(text: string, [x, baseline]: [number, number], right: number, { size, color, bold }: Pen): number {
    this.#context.font = `${size}px "${bold ? FONTS.bold : FONTS.regular}"`;
    this.#context.fillStyle = color;
    const line = this.#shortened(printable(text.slice(0, MOST_CHARACTERS)).replace(/\s/g, " "), right - x);
    this.#context.fillText(line, x, baseline);
    return x + this.#widthOf(line);
  }

  toPng(): Buffer {
    const { width, height } = this.#canvas;
    return encode({ width, height, data: this.#canvas.data() });
  }

  #shortened(text: string, room: number): string {
    if (this.#widthOf(text) <= room) return text;
    const characters = [...text];
    const cutAt = (count: number) => `${characters.slice(0, count).join("")}…`;
    const count = characters.findLastIndex((_, kept) => this.#widthOf(cutAt(kept)) <= room);
    return count < 0 ? "" : cutAt(count);
  }

  #widthOf(text: string): number {
    return this.#context.measureText(text).width;
  }

  #within({ x, y, width, height }: Box, draw: (context: SKRSContext2D) => void): void {
    const context = this.#context;
    context.save();
    context.beginPath();
    context.rect(x, y, width, height);
    context.clip();
    draw(context);
    context.restore();
  }
}
