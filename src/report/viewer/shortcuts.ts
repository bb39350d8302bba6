// One table serves the key handler, the tooltips and the help dialog, so they cannot disagree.
export const MODES = [
  { mode: "side", label: "Side by side" },
  { mode: "slider", label: "Slider" },
  { mode: "blink", label: "Blink" },
  { mode: "onion", label: "Onion skin" },
  { mode: "diff", label: "Diff" },
] as const;

export const SHORTCUTS = [
  { keys: { j: "next", k: "previous" }, does: "Next, previous comparison" },
  { keys: { n: "nextRegion", p: "previousRegion" }, does: "Next, previous region" },
  { keys: { c: "nextCause", x: "previousCause" }, does: "Next, previous cause" },
  {
    keys: { 1: "side", 2: "slider", 3: "blink", 4: "onion", 5: "diff" },
    does: "Side by side, slider, blink, onion skin, diff",
  },
  { keys: { "[": "lessMix", "]": "moreMix" }, does: "Move the slider, fade the onion skin" },
  { keys: { b: "hold", t: "flip" }, does: "Pause the blink, flip it by hand" },
  { keys: { "+": "zoomIn", "-": "zoomOut" }, does: "Zoom in, out" },
  { keys: { f: "fit", a: "actualSize" }, does: "Fit to the window, actual size" },
  { keys: { ArrowLeft: "left", ArrowUp: "up", ArrowDown: "down", ArrowRight: "right" }, does: "Pan" },
  { keys: { o: "outlines" }, does: "Show or hide the outlines" },
  { keys: { "/": "search", s: "nextStatus" }, does: "Filter by text, by status" },
  { keys: { Escape: "close" }, does: "Back to the overview" },
  { keys: { "?": "help" }, does: "This list" },
] as const;

type ValuesOf<T> = T extends unknown ? T[keyof T] : never;

export type Mode = (typeof MODES)[number]["mode"];
export type Action = ValuesOf<(typeof SHORTCUTS)[number]["keys"]>;
