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
