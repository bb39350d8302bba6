import type { Box, Size } from "../../model/report.js";
import { IMAGE_FIELDS, type ImageField } from "../output-names.js";
import { Camera, type Point } from "./camera.js";
import { find } from "./dom.js";
import { loadImage } from "./embedded-image.js";
import { type Layer, type Outline, paintPane } from "./paint.js";
import type { Mode } from "./shortcuts.js";
import type { ShotData } from "./view-data.js";

const GAP = 2;
/** In a stage narrower than this, "side by side" puts one above the other. */
const STACK_BELOW = 560;
const SIDE_NAMES: Record<ImageField, string> = { before: "Before", after: "After", diff: "Changed pixels in red" };

export interface Look {
  mode: Mode;
  /** The place of the slider, and the opacity of "after" in the onion skin: 0 to 1. */
  mix: number;
  blinkSide: "before" | "after";
  outlines: Outline[];
}

type Sheet = Omit<Layer, "image"> & { field: ImageField };

/** The canvas on which the images of one comparison are shown. */
export class Stage {
  readonly element = find("#stage");
  readonly camera = new Camera();
  private readonly canvas = find<HTMLCanvasElement>("canvas", this.element);
  private images: Partial<Record<ImageField, HTMLImageElement>> = {};
  private shot: ShotData | undefined;
  private panes: Box[] = [];

  /** Resolves once the images can be drawn. Only those of one comparison are held decoded. */
  async load(shot: ShotData): Promise<void> {
    const images: typeof this.images = {};
    [this.shot, this.images] = [shot, images];
    await Promise.allSettled(
      IMAGE_FIELDS.map(async (field) => {
        const ref = shot.images[field];
        if (ref) images[field] = await loadImage(ref);
      }),
    );
  }

  /** Divides the stage into panes. The camera needs this before it can be aimed. */
  arrange(mode: Mode): Size {
    const { clientWidth: width, clientHeight: height } = this.element;
    const split = mode === "side" && this.shot?.images.before && this.shot.images.after;
    const stacked = split && width < STACK_BELOW;
    const half = (span: number) => Math.floor((span - GAP) / 2);
    const first = {
      x: 0,
      y: 0,
      width: split && !stacked ? half(width) : width,
      height: stacked ? half(height) : height,
    };
    const second = stacked ? { ...first, y: first.height + GAP } : { ...first, x: first.width + GAP };
    this.panes = split ? [first, second] : [first];
    this.element.dataset.layout = stacked ? "stacked" : split ? "split" : "single";
    this.camera.resize(first);
    return { width, height };
  }

  draw(look: Look): void {
    const { width, height } = this.arrange(look.mode);
    this.canvas.width = Math.round(width * devicePixelRatio);
    this.canvas.height = Math.round(height * devicePixelRatio);
    const context = this.canvas.getContext("2d");
    if (!context) return;
    context.scale(devicePixelRatio, devicePixelRatio);

    const sheets = this.sheetsOf(look);
    this.panes.forEach((box, index) => {
      const layers = (sheets[index] ?? []).flatMap(({ field, ...sheet }) => {
        const image = this.images[field];
        return image ? [{ ...sheet, image }] : [];
      });
      if (layers.length > 0) paintPane(context, { box, layers }, this.camera, look.outlines);
    });
    const [first, second] = sheets.flat().map(({ field, opacity }) => {
      return SIDE_NAMES[field] + (opacity === undefined ? "" : ` ${Math.round(opacity * 100)}%`);
    });
    find("#first-side").textContent = first ?? "No picture";
    find("#second-side").textContent = second ?? "";
  }

  /** A point of the window, as a point of the pane that it is over. */
  inPane({ clientX, clientY }: { clientX: number; clientY: number }): Point {
    const corner = this.element.getBoundingClientRect();
    const [x, y] = [clientX - corner.x, clientY - corner.y];
    const pane = this.panes.findLast((box) => x >= box.x && y >= box.y);
    return { x: x - (pane?.x ?? 0), y: y - (pane?.y ?? 0) };
  }

  /** "24, 137  #f2f3f4 → #303d46": the numbers tell apart what the eye cannot. */
  describePixel(inPane: Point): string {
    const point = this.camera.toImage(inPane);
    const [x, y] = [Math.floor(point.x), Math.floor(point.y)];
    const colors = new Set(
      [this.images.before, this.images.after].flatMap((image) => (image && colorAt(image, x, y)) ?? []),
    );
    return colors.size > 0 ? `${x}, ${y}  ${[...colors].join(" → ")}` : "";
  }

  /** What each pane shows, bottom first. */
  private sheetsOf({ mode, mix, blinkSide }: Look): Sheet[][] {
    switch (mode) {
      case "side":
        return (["before", "after"] as const).filter((field) => this.shot?.images[field]).map((field) => [{ field }]);
      case "slider":
        return [[{ field: "before" }, { field: "after", from: mix }]];
      case "blink":
        return [[{ field: blinkSide }]];
      case "onion":
        return [[{ field: "before" }, { field: "after", opacity: mix }]];
      case "diff":
        return [[{ field: "diff" }]];
    }
  }
}

function colorAt(image: HTMLImageElement, x: number, y: number): string | undefined {
  if (x < 0 || y < 0 || x >= image.width || y >= image.height) return undefined;
  const context = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  context?.drawImage(image, -x, -y);
  const channels = context?.getImageData(0, 0, 1, 1).data.slice(0, 3) ?? [];
  return `#${[...channels].map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}
