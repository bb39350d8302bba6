const SIDES = { t: "top", b: "bottom", l: "left", r: "right", x: "inline", y: "block" };

/** Mantine's style props, by the CSS property that each sets. */
export const STYLE_PROPS: ReadonlyMap<string, string> = new Map([
  ...["display", "top", "right", "bottom", "left", "opacity", "flex", "gap"].map((name) => [name, name] as const),
  ...Object.entries({ p: "padding", m: "margin" }).flatMap(([prop, property]) => [
    [property, prop] as const,
    ...Object.entries(SIDES).map(([letter, side]) => [`${property}-${side}`, prop + letter] as const),
  ]),
  ...Object.entries({
    position: "pos",
    color: "c",
    "background-color": "bg",
    "font-size": "fz",
    "font-weight": "fw",
    "font-family": "ff",
    "line-height": "lh",
    "text-align": "ta",
    width: "w",
    height: "h",
    "min-width": "miw",
    "max-width": "maw",
    "min-height": "mih",
    "max-height": "mah",
    "align-items": "align",
    "justify-content": "justify",
    "flex-direction": "direction",
    "flex-wrap": "wrap",
  }),
]);

/** The CSS property of each style prop, the rarer ones included. */
export const PROPERTY_OF_PROP: ReadonlyMap<string, string> = new Map([
  ...[...STYLE_PROPS].map(([property, prop]) => [prop, property] as const),
  ...Object.entries({
    color: "color",
    bd: "border",
    bdrs: "border-radius",
    radius: "border-radius",
    rowGap: "row-gap",
    columnGap: "column-gap",
    ps: "padding-inline-start",
    pe: "padding-inline-end",
    ms: "margin-inline-start",
    me: "margin-inline-end",
    inset: "inset",
    fs: "font-style",
    tt: "text-transform",
    td: "text-decoration",
    lts: "letter-spacing",
    bgsz: "background-size",
    bgp: "background-position",
    bgr: "background-repeat",
  }),
]);
