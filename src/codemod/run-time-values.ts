// Values that are known only when the component renders.
import { isDeepStrictEqual } from "node:util";
import { KEYFRAMES, MARKER, payloadOf, spelledOut } from "../migration/reading/values.js";
import type { Choice } from "./style-props.js";
import type { Style } from "./styles.js";

/** React adds `px` to a bare number, so only a value with its unit can be an inline style as it stands. */
const HAS_ITS_UNIT = /^__code_[\da-f]*__[a-z%]+$|^\S+\(/;

export const isRunTime = ({ value }: Style) =>
  Array.from(value.matchAll(MARKER)).some(([, kind, hex]) => kind === "code" && !payloadOf(hex!).startsWith(KEYFRAMES));

/**
 * Writes a run-time value as an inline style if no other style competes with it. Otherwise its run-time parts become
 * custom properties.
 */
export function withRunTimeValuesInline(styles: Style[], owner: string, unrivalled: Style[]) {
  const inline: Choice[] = [];
  const kebab = (name: string) =>
    name
      .replace(/(?<=[a-z\d])[A-Z]/g, "-$&")
      .replace(/^\W+/, "")
      .toLowerCase();
  function variableFor(value: string, { property, when }: Style): string {
    const cases = [{ when, value }];
    const known = inline.find((one) => one.name.startsWith("--") && isDeepStrictEqual(one.cases, cases));
    const prop = /^\$\{props\.([\w$]+)\}[a-z%]*$/.exec(spelledOut(value))?.[1];
    const stem = `--${kebab(owner)}-${kebab(prop ?? property)}`;
    const earlier = inline.filter((one) => one.name.replace(/-\d+$/, "") === stem).length;
    const name = known?.name ?? (earlier > 0 ? `${stem}-${earlier + 1}` : stem);
    if (!known) inline.push({ name, cases });
    return `var(${name})`;
  }

  const inModule = styles.flatMap((style) => {
    const { property, value, when } = style;
    if (!isRunTime(style)) return style;
    if (HAS_ITS_UNIT.test(value) && unrivalled.includes(style)) {
      inline.push({ name: property, cases: [{ when, value }] });
      return [];
    }
    // A custom property cannot stand inside a string or an address.
    if (/["']|url\(|var\([^)]*__code/.test(value)) return { ...style, value: variableFor(value, style) };
    const inParts = value.replace(/[^\s,()/]*__code_[^\s,()/]*/g, (part) => {
      if (!isRunTime({ ...style, value: part })) return part;
      return part.startsWith("-") ? `calc(-1 * ${variableFor(part.slice(1), style)})` : variableFor(part, style);
    });
    return { ...style, value: inParts };
  });
  return { inline, inModule };
}
