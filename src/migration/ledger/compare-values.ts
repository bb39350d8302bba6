// Whether two values of a property come to the same, through units, tokens and snapping.
import { formatHex8 } from "../../common/culori.js";
import { MOST_SNAP_PX } from "../../model/snaps.js";
import { isComputed } from "../reading/values.js";
import { type Tokens, toPixels } from "../tokens.js";

const SYNONYMS: Record<string, string> = {
  bold: "700",
  "flex-start": "start",
  "flex-end": "end",
  "0%": "0",
  "0s": "0",
};
const SYNONYMS_OF: Record<string, Record<string, string>> = {
  "font-weight": { normal: "400" },
  "text-align": { start: "left", end: "right" },
  "align-items": { normal: "stretch" },
  "justify-content": { normal: "start", left: "start", right: "end" },
};
/** What a property is on a `div` that no rule styles, where that is not 0, `none`, `auto` or `normal`. */
const INITIAL: Record<string, string> = {
  display: "block",
  position: "static",
  opacity: "1",
  "flex-direction": "row",
  "flex-wrap": "nowrap",
  "flex-shrink": "1",
  "align-items": "stretch",
  "justify-content": "start",
  "overflow-x": "visible",
  "overflow-y": "visible",
  visibility: "visible",
  cursor: "default",
  "background-color": "transparent",
};
/** For these properties, 0, `auto`, `none` or `normal` is not the default, and has an effect. */
const SET_ON_PURPOSE =
  /^((display|pointer-events|user-select|appearance):none|(opacity|flex-shrink|flex-basis|top|right|bottom|left|(min-|max-)?(width|height)|line-height|font-size|z-index):0|(margin-\w+|overflow-[xy]):auto)$/;

interface Word {
  text: string;
  px?: number;
  isToken?: boolean;
}

/** Returns false only if the two certainly differ. */
export function mayBeSame(property: string, before: string, after: string, tokens: Tokens): boolean {
  if (isComputed(before) || isComputed(after) || property.startsWith("animation")) return true;
  const [old, now] = [wordsOf(property, before, tokens), wordsOf(property, after, tokens)];
  if ([...old, ...now].some(({ text }) => /^(calc|color-mix|var|light-dark|env|url|min|max|clamp)\($/.test(text)))
    return true;
  // The parts of these may come in any order, and have defaults.
  if (old.length !== now.length) return /^(transition|outline|font|background|grid|text-decoration)/.test(property);
  return old.every((word, at) => mayBeSameWord(property, word, now[at]!));
}

function mayBeSameWord(property: string, old: Word, now: Word): boolean {
  if (old.text === now.text) return true;
  if (old.px !== undefined && now.px !== undefined) {
    return Math.abs(old.px - now.px) <= (now.isToken && old.px > 0 ? MOST_SNAP_PX : 0.01);
  }
  const [a, b] = [kindOf(old), kindOf(now)];
  if (a === b || a === undefined || b === undefined) return false;
  // Without a page we cannot tell whether 1em is 14px, or what colour a token has. But a percentage never equals a
  // fixed length.
  return (a !== "%" && b !== "%") || /^(font-size|line-height)$/.test(property);
}

/** A value's unit or colour notation. Returns undefined for a keyword, for zero and for `transparent`. */
function kindOf({ text, px }: Word): string | undefined {
  return px === 0 || text === "#00000000" ? undefined : /^(--mb-color-|#)|(?<=\d)[a-z%]*$/.exec(text)?.[0];
}

/** Whether leaving the declaration out changes nothing on a `div`. */
export function isInitial(property: string, value: string, tokens: Tokens): boolean {
  const text = wordsOf(property, value, tokens)
    .map((word) => (word.px === 0 ? "0" : word.text))
    .join(" ");
  if (/^(unset|initial|inherit|revert)$/.test(text) || value === INITIAL[property] || text === INITIAL[property])
    return true;
  return /^(0|none|auto|normal)$/.test(text) && !SET_ON_PURPOSE.test(`${property}:${text}`);
}

function wordsOf(property: string, value: string, { scales }: Tokens): Word[] {
  const plain = value
    .toLowerCase()
    .replace(/\b(rgb|hsl)a?\([^()]*\)/g, (colour) => formatHex8(colour) ?? colour)
    .replace(/var\(\s*(--mb-color-[\w-]+|--mantine-(?:spacing|radius|font-size)-\w+)\s*\)/g, "$1")
    .replace(/\brem\((-?[\d.]+)(px)?\)/g, "$1px");
  return (plain.match(/[^\s,()"']+\(?/g) ?? []).map((written): Word => {
    const text = SYNONYMS_OF[property]?.[SYNONYMS[written] ?? written] ?? SYNONYMS[written] ?? written;
    if (text.startsWith("--mantine-")) {
      const token = Object.values(scales).flatMap((steps) => steps.filter(({ name }) => name === text))[0];
      return token ? { text: `${token.px}px`, px: token.px, isToken: true } : { text: "var(" };
    }
    const [, sign, number, unit] = /^(-?)([\d.]+)([a-z%]*)$/.exec(text) ?? [];
    if (!number) return { text: formatHex8(text) ?? text };
    const px = Number(number) === 0 ? 0 : toPixels(number + unit);
    if (px !== undefined) return { text: `${sign}${px}px`, px: sign ? -px : px };
    return { text: unit === "s" ? `${sign}${Number(number) * 1000}ms` : `${sign}${Number(number)}${unit}` };
  });
}
