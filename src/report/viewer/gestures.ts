// Mouse, trackpad and touch on the stage.
import { find } from "./dom.js";
import type { Viewer } from "./viewer.js";

/** A press that moves less than this is a click. */
const CLICK_SLOP = 4;
const DIVIDER_REACH = 20;
const WHEEL_LINE = 32;

export function listenForGestures(viewer: Viewer): void {
  const { stage } = viewer;
  const { element, camera } = stage;
  const pointers = new Map<number, PointerEvent>();
  let travelled = 0;
  let sliding = false;

  const onDivider = (event: PointerEvent) =>
    viewer.mode === "slider" && Math.abs(stage.inPane(event).x - viewer.mix * element.clientWidth) < DIVIDER_REACH;

  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
    travelled = pointers.size > 1 ? Infinity : 0;
    sliding = pointers.size === 1 && onDivider(event);
  });

  element.addEventListener("pointermove", (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) {
      element.classList.toggle("on-divider", onDivider(event));
      find("#probe").textContent = stage.describePixel(stage.inPane(event));
      return;
    }
    pointers.set(event.pointerId, event);
    travelled += distance(last, event);
    const other = [...pointers.values()].find(({ pointerId }) => pointerId !== event.pointerId);
    if (sliding) viewer.mix = stage.inPane(event).x / element.clientWidth;
    else if (other) camera.zoomBy(distance(event, other) / Math.max(1, distance(last, other)), stage.inPane(other));
    else camera.panBy(last.clientX - event.clientX, last.clientY - event.clientY);
    viewer.render();
  });

  element.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && travelled < CLICK_SLOP) viewer.chooseRegionAt(stage.inPane(event));
  });
  element.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  element.addEventListener("pointerleave", () => (find("#probe").textContent = ""));

  element.addEventListener("dblclick", (event) => {
    camera.zoomBy(event.shiftKey ? 0.5 : 2, stage.inPane(event));
    viewer.render();
  });

  element.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE;
      // A trackpad's pinch arrives as a wheel with Ctrl held, in far smaller steps than a mouse's notch.
      const notch = Math.sign(event.deltaY) * Math.min(Math.abs(event.deltaY * unit), 30);
      if (event.ctrlKey || event.metaKey) camera.zoomBy(Math.exp(-notch / 100), stage.inPane(event));
      else camera.panBy(event.deltaX * unit, event.deltaY * unit);
      viewer.render();
    },
    { passive: false },
  );
}

function distance(a: PointerEvent, b: PointerEvent): number {
  return Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
}
