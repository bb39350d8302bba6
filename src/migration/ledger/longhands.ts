// Expands shorthands, so that `padding: 0 1rem` and `px="md"` can be compared. It assumes left-to-right text.
import { list } from "postcss";
import { CORNERS, EDGES } from "../../common/css-words.js";
import { isComputed } from "../reading/values.js";

const LOGICAL: Record<string, string[]> = {
  inline: ["left", "right"],
  block: ["top", "bottom"],
  "inline-start": ["left"],
  "inline-end": ["right"],
  "block-start": ["top"],
  "block-end": ["bottom"],
};
const EDGED =
  /^(padding|margin|inset|border)(?:-(top|right|bottom|left|(?:inline|block)(?:-start|-end)?))?(-width|-style|-color)?$/;
const LINE_STYLE = /^(none|hidden|solid|dashed|dotted|double|groove|ridge|inset|outset)$/;
const PAIRS: Record<string, string[]> = {
  gap: ["row-gap", "column-gap"],
  "grid-gap": ["row-gap", "column-gap"],
  overflow: ["overflow-x", "overflow-y"],
  "place-items": ["align-items", "justify-items"],
  "place-content": ["align-content", "justify-content"],
};
const ALIASES: Record<string, string> = {
  "word-wrap": "overflow-wrap",
  "grid-row-gap": "row-gap",
  "grid-column-gap": "column-gap",
};
const FLEX_KEYWORDS: Record<string, string> = {
  none: "0 0 auto",
  auto: "1 1 auto",
  initial: "0 1 auto",
  unset: "0 1 auto",
};

/** Each longhand with its value. A shorthand that is not taken apart stays as it is. */
export function longhandsOf(written: string, value: string): [property: string, value: string][] {
  const property = ALIASES[written] ?? written.replace(/^-(webkit|moz|ms)-/, "");
  const parts = list.space(value);
  // A run-time value may stand for any number of parts.
  const spread = (names: string[]) =>
    names.map((name, at): [string, string] => [
      name,
      isComputed(value) ? value : (parts[at] ?? parts[at - 2] ?? parts[0]!),
    ]);

  const [, family, side, part] = EDGED.exec(property) ?? [];
  const edges = side ? (LOGICAL[side] ?? [side]) : EDGES;
  if (family === "border" && !part) {
    const line = lineOf(parts);
    return edges.flatMap((edge) => line.map(([name, one]): [string, string] => [`border-${edge}-${name}`, one]));
  }
  if (family) return spread(edges.map((edge) => (family === "inset" ? edge : `${family}-${edge}${part ?? ""}`)));
  if (property === "border-radius") return spread(CORNERS.map((corner) => `border-${corner}-radius`));
  if (Object.hasOwn(PAIRS, property)) return spread(PAIRS[property]!);
  if (property === "flex") return flexOf(list.space(FLEX_KEYWORDS[value] ?? value));
  if (property === "flex-flow") return parts.map((one) => [one.includes("wrap") ? "flex-wrap" : "flex-direction", one]);
  if (property === "background" && parts.length === 1 && !/url\(|gradient\(/.test(value)) {
    return [["background-color", value === "none" ? "transparent" : value]];
  }
  return [[property, value]];
}

function lineOf(parts: string[]): [string, string][] {
  if (parts.length === 1 && /^(0(px)?|none|unset|initial)$/.test(parts[0]!)) return [["style", "none"]];
  const computed = parts.find(isComputed);
  // Beside a style and a colour, a custom property whose name suggests no colour is the width.
  const variable =
    parts.length === 3 && parts[0]!.startsWith("var(") && !parts[0]!.includes("color") ? parts[0] : undefined;
  const style = parts.find((one) => LINE_STYLE.test(one)) ?? computed;
  const width = parts.find((one) => /^([\d.]|calc\(|rem\()/.test(one)) ?? variable ?? computed;
  const color = parts.find((one) => one !== style && one !== width) ?? computed;
  return Object.entries({ width, style, color }).flatMap(([name, one]) => (one ? [[name, one]] : []));
}

function flexOf(parts: string[]): [string, string][] {
  const [grow = "1", shrink = "1"] = parts.filter((one) => /^[\d.]+$/.test(one));
  const basis = parts[2] ?? parts.find((one) => !/^[\d.]+$/.test(one)) ?? "0";
  const computed = parts.find(isComputed);
  return Object.entries({ grow, shrink, basis }).map(([name, one]) => [`flex-${name}`, computed ?? one]);
}

/** Whether one property is an unexpanded shorthand that covers the other. */
export function isShorthandPair(a: string, b: string): boolean {
  const covers = (short: string, long: string) =>
    /^(font|transition|animation|outline|text-decoration|background|grid(-\w+)?|list-style|mask)$/.test(short) &&
    (long.startsWith(`${short}-`) || (short === "font" && long === "line-height"));
  return covers(a, b) || covers(b, a);
}
