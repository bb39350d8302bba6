// Reads how an element is painted. It leaves out only what is known not to matter, so a new CSS property counts.

/** Properties that affect only layout, only native controls, or nothing visible. */
const NOT_PAINTED = new RegExp(
  "^(--|(-webkit-)?(animation|transition|timeline|scroll|overscroll|view-|anchor|position|margin|padding|inset|flex|" +
    "grid|align|justify|box-(align|direction|flex|ordinal|orient|pack|sizing)|caret|user-|tap-|touch-|contain-intrinsic|" +
    "break-|border-(block|inline|start|end)|corner-(start|end)|overflow-(block|inline|anchor|wrap)|text-(align|wrap)|white-space)|" +
    "((min|max)-)?(width|height|block-size|inline-size)$|(top|right|bottom|left|order|float|clear|appearance|display|cursor|" +
    "(row|column)-gap|pointer-events|line-height|vertical-align|aspect-ratio|will-change|perspective-origin)$)",
);
const OF_TEXT = /^(-webkit-)?(color$|font|text-(?!decoration|underline)|letter|word|list-style|hyphen|tab-|ruby|math)/;
const OF_SHAPES =
  /^(fill|stroke|stop|flood|lighting|marker|color-(interp|rend)|clip-rule|shape-rend|vector|(c?[xy]|r[xy]?|d)$)/;
/** Properties that have no effect while another property, named beside them, is "none". */
const SWITCHED: [names: RegExp, by: string][] = [
  [/^border-top-(color|width)/, "border-top-style"],
  [/^border-right-(color|width)/, "border-right-style"],
  [/^border-bottom-(color|width)/, "border-bottom-style"],
  [/^border-left-(color|width)/, "border-left-style"],
  [/^border-image-(?!source)/, "border-image-source"],
  [/^outline-(?!style)/, "outline-style"],
  [/^column-rule-(?!style)/, "column-rule-style"],
  [/^row-rule-(?!style)/, "row-rule-style"],
  [/^text-(decoration-(?!line)|decoration$|underline)/, "text-decoration-line"],
  [/^background-(position|size|repeat|origin|attachment|blend)/, "background-image"],
  [/^mask-(?!image)/, "mask-image"],
  [/^transform-origin/, "transform"],
];

interface PaintProperty {
  name: string;
  needs: "text" | "shape" | undefined;
  switchedBy: string | undefined;
}

let properties: PaintProperty[] | undefined;

function listProperties(): PaintProperty[] {
  return [...getComputedStyle(document.documentElement)]
    .filter((name) => !NOT_PAINTED.test(name))
    .map((name) => ({
      name,
      needs: OF_TEXT.test(name) ? "text" : OF_SHAPES.test(name) ? "shape" : undefined,
      switchedBy: SWITCHED.find(([names]) => names.test(name))?.[1],
    }));
}

function readStyle(style: CSSStyleDeclaration, has: { text: boolean; shape: boolean }): string {
  const isOn: Record<string, boolean> = {};
  let values = "";
  for (const { name, needs, switchedBy } of (properties ??= listProperties())) {
    if (needs && !has[needs]) continue;
    if (switchedBy && !(isOn[switchedBy] ??= style.getPropertyValue(switchedBy) !== "none")) continue;
    values += `${style.getPropertyValue(name)};`;
  }
  return values;
}

/** Describes how an element is painted, without its children. Two elements of one size look alike if this is equal. */
export function paintOf(element: Element): string {
  if (!element.checkVisibility({ opacityProperty: true, visibilityProperty: true })) return "";
  const style = getComputedStyle(element);
  const shape = element instanceof SVGElement;
  const words = [...element.childNodes].map((node) => (node instanceof Text ? node.data.trim() : "")).join("");
  const text = words !== "" || style.display === "list-item" || element.matches("input, select, textarea");
  const drawing = shape ? element.getAttributeNames().filter((name) => !/^(class|style|data-|aria-)/.test(name)) : [];
  const parts = [words, readStyle(style, { text, shape }), ...drawing.map((name) => element.getAttribute(name))];
  if (element.matches("input, select, textarea")) parts.push((element as HTMLInputElement).value);
  for (const pseudo of shape ? [] : ["::before", "::after"]) {
    const own = getComputedStyle(element, pseudo);
    if (own.content === "none" || own.display === "none") continue;
    // The box of a pseudo-element cannot be measured, so the values that place it stand in for that.
    const { width, height, inset, margin, padding, position, lineHeight } = own;
    parts.push(readStyle(own, { text: true, shape }), width, height, inset, margin, padding, position, lineHeight);
  }
  return parts.join("|");
}
