// Works out a window in which some media queries hold and others do not.
import { MEDIA_FEATURES, type MediaFeature } from "../../model/look.js";
import type { Size, Theme } from "../../model/report.js";

export interface Environment extends Size {
  theme: Theme;
  feature: MediaFeature | undefined;
}

const PX_IN_AN_EM = 16;
const LENGTH = /(\d*\.?\d+)(px|r?em)\b/g;
const [SMALLEST, LARGEST] = [200, 5000];

/** The nearest environment in which all of `wanted` hold and none of `unwanted` does. Each is a list of conditions. */
export function findEnvironment(from: Environment, wanted: string[], unwanted: string[][]): Environment | undefined {
  const lengths = [wanted, ...unwanted]
    .flat()
    .flatMap((condition) => [...inPixels(condition).matchAll(/[\d.]+(?=px)/g)]);
  const edges = lengths.flatMap(([length]) => [Math.ceil(+length), Math.ceil(+length) - 1, Math.floor(+length) + 1]);
  const near = (to: number, ...more: number[]) =>
    [to, ...edges, ...more]
      .filter((size) => size === to || (size >= SMALLEST && size <= LARGEST))
      .sort((a, b) => Math.abs(a - to) - Math.abs(b - to));
  // Try another width first, then a height, then a media feature. One pixel past a square gives the other orientation.
  for (const feature of new Set([from.feature, ...MEDIA_FEATURES])) {
    for (const height of near(from.height)) {
      for (const width of near(from.width, from.height - 1, from.height + 1)) {
        const candidate = { ...from, feature, width, height };
        const holds = (condition: string) => evaluate(condition, candidate);
        const isRight =
          wanted.every((one) => holds(one) === true) &&
          unwanted.every((all) => all.some((one) => holds(one) === false));
        if (isRight) return candidate;
      }
    }
  }
  return undefined;
}

function inPixels(text: string): string {
  return text.replace(
    LENGTH,
    (_, size: string, unit: string) => `${Number(size) * (unit === "px" ? 1 : PX_IN_AN_EM)}px`,
  );
}

/** Returns undefined for a condition that is not understood. */
export function evaluate(condition: string, environment: Environment): boolean | undefined {
  if (!condition.startsWith("@media ")) return undefined;
  const answers = inPixels(condition.slice("@media ".length).toLowerCase())
    .split(",")
    .map((query) => {
      let flat = query;
      for (let last = ""; last !== flat;) {
        [last, flat] = [
          flat,
          flat.replace(
            /\(([^()]*)\)/g,
            (_, inner: string) => ` ${testFeature(inner.trim(), environment) ?? combine(inner, environment)} `,
          ),
        ];
      }
      return combine(flat, environment);
    });
  return answers.includes(true) || (answers.includes(undefined) ? undefined : false);
}

/** Words such as "not screen and true". */
function combine(text: string, { feature }: Environment): boolean | undefined {
  const values: Record<string, boolean> = {
    true: true,
    false: false,
    all: true,
    screen: feature !== "print",
    print: feature === "print",
  };
  const words = text.trim().split(/\s+/);
  const terms = words.filter((word) => !["not", "only", "and", "or"].includes(word)).map((word) => values[word]);
  const decisive = words.includes("or");
  const value = terms.includes(decisive) ? decisive : terms.includes(undefined) ? undefined : !decisive;
  return words[0] === "not" && value !== undefined ? !value : value;
}

function testFeature(text: string, environment: Environment): boolean | undefined {
  const { width, height, theme, feature } = environment;
  const range = text
    .replace(/^min-(\w+)\s*:/, "$1 >=")
    .replace(/^max-(\w+)\s*:/, "$1 <=")
    .replace(/^(width|height)\s*:/, "$1 =");
  if (/[<>=]/.test(range)) return testRange(range, environment);

  const isTouch = feature === "touch";
  const values: Record<string, string> = {
    hover: isTouch ? "none" : "hover",
    pointer: isTouch ? "coarse" : "fine",
    orientation: height >= width ? "portrait" : "landscape",
    "prefers-color-scheme": theme,
    "prefers-reduced-motion": feature === "motion" ? "no-preference" : "reduce",
    "prefers-contrast": feature === "contrast" ? "more" : "no-preference",
    "forced-colors": feature === "forced-colors" ? "active" : "none",
  };
  const [name = "", wanted] = text.replace(/^any-/, "").split(/\s*:\s*/);
  const value = Object.hasOwn(values, name) ? values[name] : undefined;
  return value === undefined ? undefined : wanted ? value === wanted : value !== "none" && value !== "no-preference";
}

/** Such as "400px <= width < 800px". */
function testRange(range: string, { width, height }: Size): boolean | undefined {
  const parts = range.split(/\s*([<>]=?|=)\s*/);
  const numberAt = (at: number) => {
    const part = parts[at] ?? "";
    return part === "width" ? width : part === "height" ? height : /^([\d.]+px|0)$/.test(part) ? parseFloat(part) : NaN;
  };
  let holds = true;
  for (let at = 1; at < parts.length; at += 2) {
    const difference = numberAt(at - 1) - numberAt(at + 1);
    if (Number.isNaN(difference)) return undefined;
    holds &&= parts[at]!.includes(difference === 0 ? "=" : difference < 0 ? "<" : ">");
  }
  return holds;
}
