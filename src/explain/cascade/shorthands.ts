// Maps declared properties to the longhands that they set, and to the part of the value for each. It assumes
// left-to-right text.
import { list } from "postcss";
import { CORNERS, EDGES } from "../../common/css-words.js";
import { type Edge, edgeOf } from "../properties.js";

const LOGICAL: Record<Edge, [axis: string, end: string]> = {
  top: ["block", "start"],
  right: ["inline", "end"],
  bottom: ["block", "end"],
  left: ["inline", "start"],
};

const OTHERS: Record<string, string[]> = {
  "line-height": ["font"],
  "row-gap": ["gap", "grid-gap"],
  "column-gap": ["gap", "grid-gap"],
  "flex-direction": ["flex-flow"],
  "flex-wrap": ["flex-flow"],
  "align-items": ["place-items"],
  "align-self": ["place-self"],
  "align-content": ["place-content"],
  "justify-content": ["place-content"],
  "grid-column": ["grid-area", "grid-column-start", "grid-column-end"],
  "grid-row": ["grid-area", "grid-row-start", "grid-row-end"],
  "overflow-wrap": ["word-wrap"],
  "white-space": ["text-wrap"],
  "outline-offset": [],
  transition: ["property", "duration", "timing-function", "delay"].map((part) => `transition-${part}`),
  animation: ["name", "duration", "timing-function", "delay", "iteration-count", "direction", "fill-mode"].map(
    (part) => `animation-${part}`,
  ),
};

const known = new Map<string, Set<string>>();

export function settersOf(longhand: string): ReadonlySet<string> {
  if (!known.has(longhand)) known.set(longhand, new Set([longhand, ...shorthandsOf(longhand)]));
  return known.get(longhand)!;
}

function shorthandsOf(longhand: string): string[] {
  if (longhand.startsWith("--")) return [];
  if (longhand.endsWith("-radius")) return ["border-radius", "all"];
  const edge = edgeOf(longhand);
  if (edge) {
    const [axis, end] = LOGICAL[edge];
    const [family, , part] = longhand === edge ? ["inset"] : longhand.split("-");
    const stems = [family!, `${family}-${edge}`, `${family}-${axis}`, `${family}-${axis}-${end}`];
    return [...stems, ...(part ? stems.map((stem) => `${stem}-${part}`) : []), "all"];
  }
  if (/^(m..-)?(width|height)$/.test(longhand)) {
    return [longhand.replace("width", "inline-size").replace("height", "block-size"), "all"];
  }
  const family = /^(background|font|outline|flex|overflow|text-decoration|list-style|grid-template)-/.exec(longhand);
  return [...(OTHERS[longhand] ?? (family ? [family[1]!] : [])), "all"];
}

/**
 * The part of a shorthand's value for one longhand: "8px" for `padding-left` in `padding: 4px 8px`. Returns the whole
 * value if position does not decide.
 */
export function partFor(longhand: string, property: string, value: string): string {
  if (property === longhand) return value;
  const parts = list.space(value);
  const edge = edgeOf(longhand);
  let at = -1;
  if (property === "border-radius") at = CORNERS.findIndex((corner) => longhand.includes(corner));
  else if (/^(padding|margin|inset|border-(width|style|color))$/.test(property)) at = EDGES.indexOf(edge!);
  else if (/^(padding|margin|inset)-(inline|block)$/.test(property)) at = LOGICAL[edge!][1] === "start" ? 0 : 1;
  else if (property === "gap") at = longhand === "row-gap" ? 0 : 1;
  return at < 0 ? value : (parts[at] ?? parts[at - 2] ?? parts[0] ?? value);
}
