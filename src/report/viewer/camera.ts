import type { Box, Size } from "../../model/report.js";
import { clamp } from "../framing.js";

export interface Point {
  x: number;
  y: number;
}

const MOST_ZOOM = 48;
const MARGIN = 16;
/** A page taller than this many widths is fitted by its top part, and scrolls. */
const TALLEST_FIT = 1.5;

/** Which part of the image a pane shows. All panes share one camera, which is what links their pan and zoom. */
export class Camera {
  /** Screen pixels for each image pixel. */
  zoom = 1;
  private centre: Point = { x: 0, y: 0 };
  private pane: Size = { width: 1, height: 1 };
  private image: Size = { width: 1, height: 1 };
  private scale = 1;
  private fitted = true;

  /** The zoom, relative to the size at which the page was laid out. */
  get magnification(): number {
    return this.zoom * this.scale;
  }

  /** Starts afresh on another image, scrolled far enough to show the highlight. */
  look(image: Size, scale: number, highlight: Box | undefined): void {
    this.image = image;
    this.scale = scale;
    this.centre = { x: 0, y: 0 };
    this.fit();
    if (highlight && this.toPane(highlight).y > this.pane.height * 0.8) this.centreOn(highlight);
  }

  resize(pane: Size): void {
    this.pane = pane;
    if (this.fitted) this.fit();
    else this.confine();
  }

  fit(): void {
    this.zoom = this.zoomToHold({ ...this.image, height: Math.min(this.image.height, this.image.width * TALLEST_FIT) });
    this.fitted = true;
    this.confine();
  }

  /** Zooms to a box, with enough around it to tell where it is. */
  frame(box: Box): void {
    const around = (span: number, length: number) => span / (length * 1.2 + 48 * this.scale);
    const zoom = Math.min(around(this.pane.width, box.width), around(this.pane.height, box.height));
    this.fit();
    this.zoom = clamp(zoom, this.zoom, 4 / this.scale);
    this.fitted = false;
    this.centreOn(box);
  }

  /** The image point under `anchor`, a point of the pane, stays where it is. */
  zoomBy(factor: number, anchor: Point = { x: this.pane.width / 2, y: this.pane.height / 2 }): void {
    const held = this.toImage(anchor);
    this.zoom = clamp(this.zoom * factor, this.zoomToHold(this.image), MOST_ZOOM);
    this.fitted = false;
    const drifted = this.toImage(anchor);
    this.panBy((held.x - drifted.x) * this.zoom, (held.y - drifted.y) * this.zoom);
  }

  panBy(x: number, y: number): void {
    this.centre = { x: this.centre.x + x / this.zoom, y: this.centre.y + y / this.zoom };
    this.confine();
  }

  toImage({ x, y }: Point): Point {
    const origin = this.origin();
    return { x: (x - origin.x) / this.zoom, y: (y - origin.y) / this.zoom };
  }

  toPane({ x, y, width, height }: Box): Box {
    const { zoom } = this;
    const origin = this.origin();
    return { x: origin.x + x * zoom, y: origin.y + y * zoom, width: width * zoom, height: height * zoom };
  }

  /** Whole screen pixels, or the image would blur at actual size. */
  private origin(): Point {
    return {
      x: Math.round(this.pane.width / 2 - this.centre.x * this.zoom),
      y: Math.round(this.pane.height / 2 - this.centre.y * this.zoom),
    };
  }

  private zoomToHold({ width, height }: Size): number {
    const room = (span: number) => Math.max(1, span - 2 * MARGIN);
    return Math.min(room(this.pane.width) / width, room(this.pane.height) / height, 1 / this.scale);
  }

  /** A box taller than the pane is shown from its top. */
  private centreOn({ x, y, width, height }: Box): void {
    this.centre = { x: x + width / 2, y: y + Math.min(height, (this.pane.height * 0.9) / this.zoom) / 2 };
    this.confine();
  }

  private confine(): void {
    const along = (at: number, span: number, length: number) => {
      const half = (span / 2 - MARGIN) / this.zoom;
      return length <= 2 * half ? length / 2 : clamp(at, half, length - half);
    };
    this.centre = {
      x: along(this.centre.x, this.pane.width, this.image.width),
      y: along(this.centre.y, this.pane.height, this.image.height),
    };
  }
}
