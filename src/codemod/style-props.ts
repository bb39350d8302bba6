// Which styles can be props of a Mantine component, and how each is written.
import { list } from "postcss";
import { distinct } from "../common/grouping.js";
import { longhandsOf } from "../migration/ledger/longhands.js";
import { isComputed } from "../migration/reading/values.js";
import { STYLE_PROPS } from "../migration/style-props.js";
import { ALWAYS, type Condition, isAlways } from "./conditions.js";
import type { Conventions } from "./conventions.js";
import { isAtRest, type Style } from "./styles.js";

/**
 * The values of one prop, where a later case overrides an earlier one. A value is code, or a run-time value with its
 * markers.
 */
export interface Choice {
  name: string;
  cases: { when: Condition; value: string }[];
}

export interface Host {
  /** The layout props that it takes. */
  layoutProps: string[];
  /** Whether `c` and `bg` take the names of colour tokens. */
  namesColours: boolean;
}

export const LAYOUT_PROPS = ["direction", "align", "justify", "wrap", "gap"];
const SIDED = /^(padding|margin)(-(top|right|bottom|left|inline|block))?$/;
const SIZED = /^(padding|margin|gap|((min|max)-)?(width|height))/;
const UNITLESS = /^(opacity|flex|font-weight|line-height)$/;
const KEYWORDS: Record<string, RegExp> = {
  position: /^(static|relative|absolute|fixed|sticky)$/,
  "text-align": /^(left|right|center|start|end|justify)$/,
  "flex-direction": /^(row|column)(-reverse)?$/,
  "flex-wrap": /^(no)?wrap$/,
};

/** @param styles All that can override one another. Returns undefined unless every one of them can be a prop. */
export function asProps(styles: Style[], host: Host, conventions: Conventions): Choice[] | undefined {
  const [{ property }] = styles as [Style];
  if (styles.some(({ isImportant, comments, selector }) => isImportant || comments.length > 0 || selector !== "&"))
    return undefined;
  const isFixed = (style: Style) => isAtRest(style) && isAlways(style.when) && !isComputed(style.value);
  if (styles.every((style) => isFixed(style) && SIDED.test(style.property))) return asSides(styles, host);

  const name = STYLE_PROPS.get(property === "background" ? "background-color" : property);
  const values = styles.map(({ value }) => codeOfValue(property, value, host));
  const isTaken = name && name !== "ff" && (!LAYOUT_PROPS.includes(name) || host.layoutProps.includes(name));
  if (!isTaken || values.includes(undefined) || styles.some((style) => style.property !== property)) return undefined;
  if (!styles.every(isAtRest)) return asResponsive(name, styles, values as string[], conventions);
  // More than two cases would need a nested ternary.
  const isPlain =
    styles.length === 1 || (styles.length === 2 && isAlways(styles[0]!.when) && !isAlways(styles[1]!.when));
  return isPlain ? [{ name, cases: styles.map(({ when }, at) => ({ when, value: values[at]! })) }] : undefined;
}

const fixed = (name: string, value: string): Choice => ({ name, cases: [{ when: ALWAYS, value }] });

function asSides(styles: Style[], host: Host): Choice[] | undefined {
  const family = styles[0]!.property.split("-")[0]!;
  const sides = new Map(styles.flatMap(({ property, value }) => longhandsOf(property, value)));
  const all = ["top", "right", "bottom", "left"].map((side) => sides.get(`${family}-${side}`));
  const [top, right, bottom, left] = all;
  const vertical = top === bottom ? { y: top } : { t: top, b: bottom };
  const horizontal = left === right ? { x: left } : { l: left, r: right };
  const wanted = Object.entries(distinct(all).length === 1 ? { "": top } : { ...horizontal, ...vertical });
  const props = wanted.flatMap(([side, value]) =>
    value ? { name: family[0] + side, code: codeOfValue(family, value, host) } : [],
  );
  return props.every(({ code }) => code) ? props.map(({ name, code }) => fixed(name, code!)) : undefined;
}

function asResponsive(
  name: string,
  styles: Style[],
  values: string[],
  { breakpoints }: Conventions,
): Choice[] | undefined {
  const lengths = styles.map(({ media }) =>
    media.length === 0 ? "0" : /^(?:screen and )?\(min-width: ?([\d.]+em)\)$/.exec(media.join())?.[1],
  );
  const keys = lengths.map((length) => (length === "0" ? "base" : length && breakpoints.get(length)));
  const ascends = lengths.every((length, at) => at === 0 || parseFloat(length!) > parseFloat(lengths[at - 1]!));
  const isFixed = styles.every(({ when, value }) => isAlways(when) && !isComputed(value));
  if (!SIZED.test(styles[0]!.property) || !isFixed || !ascends || !keys.every((key) => key && /^[a-z]+$/.test(key)))
    return undefined;
  return [fixed(name, `{ ${keys.map((key, at) => `${key}: ${values[at]}`).join(", ")} }`)];
}

/** Returns undefined for a value that Mantine would read in another way than CSS does. */
function codeOfValue(property: string, value: string, { namesColours }: Host): string | undefined {
  // A prop would add a unit to a bare number, and would take a colour's name for one of the theme's.
  if (isComputed(value))
    return SIZED.test(property) && /^__code_[\da-f]*__(px|r?em|%)$/.test(value) ? value : undefined;
  if (/^(color|background)/.test(property)) {
    const token = /^var\(--mb-color-([\w-]+)\)$/.exec(value)?.[1];
    if (token && namesColours) return JSON.stringify(token);
    return /^(inherit|transparent)$/.test(value) || (token && !namesColours) ? JSON.stringify(value) : undefined;
  }
  if (KEYWORDS[property]?.test(value) === false || (list.space(value).length > 1 && property !== "flex"))
    return undefined;
  if (/^-?[\d.]+$/.test(value))
    return Number(value) === 0 || UNITLESS.test(property) ? String(Number(value)) : undefined;
  const [, scale, key] = /^var\(--mantine-(spacing|font-size)-(\w+)\)$/.exec(value) ?? [];
  if (scale === "spacing" ? SIZED.test(property) : scale === property) return JSON.stringify(key);
  const isNumberOfPixels = /^-?[\d.]+px$/.test(value) && !UNITLESS.test(property);
  return isNumberOfPixels ? String(parseFloat(value)) : JSON.stringify(value);
}
