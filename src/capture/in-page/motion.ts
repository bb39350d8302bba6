import { type Roots, selectAll } from "./roots.js";

// These can draw something else with no change to the document.
const OPAQUE = "video, iframe, object, embed, marquee, progress";
const DRAWING_CALLS = [
  ...(["fill", "fillRect", "fillText", "stroke", "strokeRect", "strokeText"] as const),
  ...(["clearRect", "drawImage", "putImageData", "reset"] as const),
];

let changes = 0;
const count = () => void changes++;
const observer = new MutationObserver(count);
/** The canvases that are drawn on through a 2D context, whose calls are counted. */
const watchedCanvases = new WeakSet<Element>();

export function watchMotion(): void {
  for (const event of ["scroll", "resize", "animationstart"]) addEventListener(event, count, true);
  const context = CanvasRenderingContext2D.prototype;
  for (const name of DRAWING_CALLS) {
    const draw = context[name] as (...args: unknown[]) => void;
    context[name] = function (this: CanvasRenderingContext2D, ...args: unknown[]) {
      watchedCanvases.add(this.canvas);
      if (this.canvas.isConnected) count();
      draw.apply(this, args);
    };
  }
}

/** The number of observable changes to the page so far. */
export const changesSoFar = () => changes;

/**
 * A number that rises whenever the page's looks may have changed. Returns undefined if the page has content that
 * changes unobserved.
 */
export function countChanges(roots: Roots): number | undefined {
  for (const root of roots) {
    observer.observe(root, { subtree: true, childList: true, attributes: true, characterData: true });
  }
  const isOpaque = selectAll(roots, `${OPAQUE}, canvas`).some((element) => !watchedCanvases.has(element));
  return isOpaque ? undefined : changes;
}
