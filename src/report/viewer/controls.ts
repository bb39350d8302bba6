// Keys and buttons, which run the same actions.
import { find } from "./dom.js";
import type { Filters } from "./filters.js";
import type { Navigation } from "./navigation.js";
import { type Action, SHORTCUTS } from "./shortcuts.js";
import type { Viewer } from "./viewer.js";

const PAN_STEP = 80;
const MIX_STEP = 0.1;
const ZOOM_STEP = 2;
const IN_OVERVIEW: Action[] = ["next", "previous", "search", "nextStatus", "help"];

// "=" is "+" without Shift on many keyboards.
const KEYS = new Map<string, Action>([
  ["=", "zoomIn"],
  ...SHORTCUTS.flatMap(({ keys }) => Object.entries<Action>(keys)),
]);

export function listenForControls(viewer: Viewer, navigation: Navigation, filters: Filters): void {
  const help = find<HTMLDialogElement>("#help");
  const { camera } = viewer.stage;
  const actions: Record<Action, () => unknown> = {
    next: () => navigation.step(1),
    previous: () => navigation.step(-1),
    nextRegion: () => viewer.stepRegion(1),
    previousRegion: () => viewer.stepRegion(-1),
    nextCause: () => viewer.stepCause(1),
    previousCause: () => viewer.stepCause(-1),
    side: () => navigation.setMode("side"),
    slider: () => navigation.setMode("slider"),
    blink: () => navigation.setMode("blink"),
    onion: () => navigation.setMode("onion"),
    diff: () => navigation.setMode("diff"),
    lessMix: () => (viewer.mix -= MIX_STEP),
    moreMix: () => (viewer.mix += MIX_STEP),
    hold: () => (viewer.held = !viewer.held),
    flip: () => {
      navigation.setMode("blink");
      viewer.held = true;
      viewer.flip();
    },
    zoomIn: () => camera.zoomBy(ZOOM_STEP),
    zoomOut: () => camera.zoomBy(1 / ZOOM_STEP),
    fit: () => camera.fit(),
    actualSize: () => camera.zoomBy(1 / camera.magnification),
    left: () => camera.panBy(-PAN_STEP, 0),
    right: () => camera.panBy(PAN_STEP, 0),
    up: () => camera.panBy(0, -PAN_STEP),
    down: () => camera.panBy(0, PAN_STEP),
    outlines: () => (viewer.outlined = !viewer.outlined),
    search: () => {
      navigation.close();
      filters.input?.focus();
    },
    nextStatus: () => {
      navigation.close();
      filters.nextStatus();
    },
    close: () => navigation.close(),
    help: () => help.showModal(),
  };
  const run = (action: Action) => {
    actions[action]();
    viewer.render();
  };

  document.addEventListener("click", ({ target }) => {
    if (target === help) return help.close();
    const control = target instanceof Element ? target.closest<HTMLElement>("[data-action], [data-cause]") : null;
    const { action, cause } = control?.dataset ?? {};
    if (action) run(action as Action);
    else if (cause) viewer.chooseCause(Number(cause));
  });

  document.addEventListener("keydown", (event) => {
    const { key, target } = event;
    // AltGr, which some keyboards need for brackets, reports itself as Ctrl and Alt together.
    if (event.metaKey || (event.ctrlKey && !event.altKey) || (event.altKey && key.startsWith("Arrow"))) return;
    if (help.open) return key === "?" ? help.close() : undefined;
    if (target === filters.input) {
      if (key === "Enter") run("next");
      return;
    }
    const action = KEYS.get(key);
    if (!action || !(viewer.dialog.open || IN_OVERVIEW.includes(action))) return;
    if (key.startsWith("Arrow") && target instanceof Element && target.matches("#mix, #panel")) return;
    event.preventDefault();
    run(action);
  });
}
