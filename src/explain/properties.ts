// The CSS properties that are observed, and what each can do to the picture.
import { CORNERS, EDGES } from "../common/css-words.js";

export type Edge = (typeof EDGES)[number];

/**
 * - `ink`: paints text. `font`: also sizes it. `flow`: places it. `shape`: paints SVG. These four are inherited.
 * - `paint`: paints a box. `size`, `inset`, `outset`, `gap`: sizes it, or keeps room inside, around or between.
 * - `pointer` (inherited) and `motion`: change how it behaves, and no pixel.
 * - `place`: moves it. `arrange`: lays out its children. `clip`: cuts them off.
 */
export type Effect =
  | "ink"
  | "font"
  | "flow"
  | "shape"
  | "paint"
  | "size"
  | "inset"
  | "outset"
  | "gap"
  | "place"
  | "arrange"
  | "clip"
  | "pointer"
  | "motion";

/** When a property has any effect. It is not read otherwise, which saves time and hides inert differences. */
export type Applies = "always" | "html" | "shape" | "container" | "item" | "positioned" | "list" | "media" | "guarded";

export interface Property {
  initial: string;
  effect: Effect;
  applies: Applies;
  /** For "guarded": it is read only when this other property is not initial. */
  guard?: string;
  /** `getComputedStyle` would give the outcome of layout, such as 312px for `auto`, so the Typed OM is asked. */
  typed?: boolean;
}

type Row = [names: readonly string[], initial: string, effect: Effect, applies: Applies, more?: Partial<Property>];

const perEdge = (pattern: string) => EDGES.map((edge) => pattern.replace("*", edge));
const typed = { typed: true };

const ROWS: Row[] = [
  [["display"], "block", "arrange", "always"],
  [["position"], "static", "place", "html"],
  [["color"], "rgb(0, 0, 0)", "ink", "always"],
  [["text-shadow"], "none", "ink", "html"],
  [["visibility"], "visible", "ink", "always"],
  [["font-size"], "16px", "font", "always"],
  [["font-weight"], "400", "font", "always"],
  [["font-family"], "", "font", "always"],
  [["font-style", "letter-spacing", "font-variant-numeric"], "normal", "font", "html"],
  [["text-transform"], "none", "font", "html"],
  [["line-height", "white-space", "word-break", "overflow-wrap"], "normal", "flow", "html"],
  [["text-align"], "start", "flow", "html"],
  [["fill"], "rgb(0, 0, 0)", "shape", "shape"],
  [["stroke", "stroke-dasharray"], "none", "shape", "shape"],
  [["stroke-width"], "1px", "shape", "shape"],
  [["fill-opacity", "stroke-opacity"], "1", "shape", "shape"],
  [["opacity"], "1", "paint", "always"],
  [["background-color"], "rgba(0, 0, 0, 0)", "paint", "html"],
  [["background-image", "box-shadow", "filter", "clip-path"], "none", "paint", "html"],
  [["background-size"], "auto", "paint", "guarded", { guard: "background-image" }],
  [["background-position"], "0% 0%", "paint", "guarded", { guard: "background-image" }],
  [["text-decoration-line", "outline-style"], "none", "paint", "html"],
  [["text-decoration-color"], "", "paint", "guarded", { guard: "text-decoration-line" }],
  [["outline-width", "outline-offset"], "0px", "paint", "guarded", { guard: "outline-style" }],
  [["outline-color"], "", "paint", "guarded", { guard: "outline-style" }],
  [["z-index"], "auto", "paint", "positioned"],
  [["list-style-type"], "none", "paint", "list"],
  [["object-fit"], "fill", "paint", "media"],
  [CORNERS.map((corner) => `border-${corner}-radius`), "0px", "paint", "html"],
  [perEdge("border-*-width"), "0px", "inset", "html"],
  ...EDGES.flatMap((edge): Row[] => [
    [[`border-${edge}-style`], "none", "paint", "guarded", { guard: `border-${edge}-width` }],
    [[`border-${edge}-color`], "", "paint", "guarded", { guard: `border-${edge}-width` }],
  ]),
  [perEdge("padding-*"), "0px", "inset", "html", typed],
  [perEdge("margin-*"), "0px", "outset", "html", typed],
  [["width", "height", "min-width", "min-height"], "auto", "size", "html", typed],
  [["max-width", "max-height", "-webkit-line-clamp"], "none", "size", "html"],
  [["aspect-ratio"], "auto", "size", "html"],
  [["box-sizing"], "border-box", "size", "html"],
  [["flex-grow"], "0", "size", "item"],
  [["flex-shrink"], "1", "size", "item"],
  [["flex-basis"], "auto", "size", "item"],
  [["align-self", "grid-column", "grid-row"], "auto", "place", "item"],
  [["order"], "0", "place", "item"],
  [EDGES, "auto", "place", "positioned", typed],
  [["transform"], "none", "place", "html", typed],
  [["float", "translate", "rotate", "scale"], "none", "place", "html"],
  [["vertical-align"], "baseline", "place", "html"],
  [["row-gap", "column-gap"], "normal", "gap", "container"],
  [["flex-direction"], "row", "arrange", "container"],
  [["flex-wrap"], "nowrap", "arrange", "container"],
  [["justify-content", "align-items", "align-content"], "normal", "arrange", "container"],
  [["grid-template-columns", "grid-template-rows"], "none", "arrange", "container", typed],
  [["overflow-x", "overflow-y"], "visible", "clip", "html"],
  [["cursor", "pointer-events"], "auto", "pointer", "always"],
  [["transition"], "all", "motion", "html"],
  [["animation"], "none", "motion", "html"],
  [["text-overflow"], "clip", "clip", "guarded", { guard: "overflow-x" }],
];

/** In reading order: a guard comes before what it guards. */
export const PROPERTIES: ReadonlyMap<string, Property> = new Map(
  ROWS.flatMap(([names, initial, effect, applies, more]) =>
    names.map((name): [string, Property] => [name, { initial, effect, applies, ...more }]),
  ),
);

export function isInherited(name: string): boolean {
  return ["ink", "font", "flow", "shape", "pointer"].includes(PROPERTIES.get(name)?.effect ?? "");
}

export function isColour(name: string): boolean {
  return name.endsWith("color") || name === "fill" || name === "stroke";
}

export function edgeOf(name: string): Edge | undefined {
  return EDGES.find((edge) => name.split("-").includes(edge));
}

/** The number in a value such as "12px". NaN for anything else. */
export function pixels(value: string): number {
  return /^-?[\d.]+px$/.test(value) ? parseFloat(value) : NaN;
}
