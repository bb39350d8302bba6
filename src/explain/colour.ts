import type { Rgb } from "culori";
import { converter, formatHex, formatHex8, parse, wcagContrast } from "../common/culori.js";
import { pixels } from "./properties.js";
import { recent } from "./recent.js";
import { isText, lineage, type TreeNode, valueOf } from "./tree.js";

const toRgb = converter("rgb");

const COLOUR_FUNCTION = /\b(?:rgba?|color|(?:ok)?l(?:ab|ch))\([^()]*\)/g;
const CANVAS = { light: "#ffffff", dark: "#121212" };
const parsed = recent<Rgb | undefined>(2000);

const rgbOf = (value: string) => parsed(value, () => toRgb(parse(value)));

export function isColourValue(value: string): boolean {
  return /^(color-mix|light-dark)\(/.test(value) || (!/^[\d.]/.test(value) && rgbOf(value.trim()) !== undefined);
}

/** Writes the colours in a computed value as hex, so that one colour in two notations is one value. */
export function withHexColours(value: string): string {
  return value.replace(COLOUR_FUNCTION, (text) => {
    const colour = rgbOf(text);
    if (!colour) return text;
    return colour.alpha === 0 ? "transparent" : (colour.alpha ?? 1) < 1 ? formatHex8(colour) : formatHex(colour);
  });
}

function over(top: Rgb, bottom: Rgb, opacity = 1): Rgb {
  const alpha = (top.alpha ?? 1) * opacity;
  const mix = (channel: "r" | "g" | "b") => top[channel] * alpha + bottom[channel] * (1 - alpha);
  return { mode: "rgb", r: mix("r"), g: mix("g"), b: mix("b") };
}

/** The colour behind a node, with `ink` blended on top if given. Returns undefined if there is a background image. */
function composite(node: TreeNode, ink?: Rgb): Rgb | undefined {
  const layers = [...lineage(isText(node) ? node.parent : node)].reverse();
  const paint = (depth: number, under: Rgb | undefined): Rgb | undefined => {
    const layer = layers[depth];
    if (!layer) return ink && under ? over(ink, under) : under;
    const colour = rgbOf(valueOf(layer, "background-color"));
    const filled = colour && (under ? over(colour, under) : (colour.alpha ?? 1) === 1 ? colour : undefined);
    const inside = paint(depth + 1, "background-image" in layer.style ? undefined : filled);
    const opacity = Number(valueOf(layer, "opacity"));
    return opacity === 1 ? inside : inside && under && over(inside, under, opacity);
  };
  return paint(0, rgbOf(layers[0]?.style["color-scheme"] === "dark" ? CANVAS.dark : CANVAS.light));
}

export function backdropOf(node: TreeNode): string | undefined {
  return formatHex(composite(node));
}

/** A text's WCAG contrast against its ancestors' backgrounds, and the minimum that level AA requires. */
export function contrastOf(text: TreeNode): { ratio: number; least: number } | undefined {
  const ink = rgbOf(valueOf(text, "color"));
  const [front, back] = [ink && composite(text, ink), composite(text)];
  if (!front || !back) return undefined;
  const size = pixels(valueOf(text, "font-size"));
  const large = size >= 24 || (size >= 18.66 && Number(valueOf(text, "font-weight")) >= 700);
  return { ratio: wcagContrast(front, back), least: large ? 3 : 4.5 };
}
