// Calls into libraries whose result is known without reading them.
import type { Node } from "@babel/types";
import { parse } from "../../common/culori.js";
import {
  always,
  chain,
  codeOf,
  isComputed,
  type Lazy,
  literal,
  type Outcome,
  textOf,
  unknown,
  type Value,
} from "./values.js";

type Library = Extract<Value, { kind: "library" }>;

/** Returns undefined for any other call. */
export function callHelper({ source, name }: Library, args: Lazy[]): Outcome[] | undefined {
  const [first = () => literal(undefined), second = first] = args;
  if (/^(classnames|clsx)/.test(source) || name === "cx") return always({ kind: "list", items: args });
  if (source === "react" && /(^|\.)(forwardRef|memo)$/.test(name)) return first();
  /** These helpers compute with their arguments, so their result for a run-time value is unknown. */
  const withText = (read: Lazy, next: (text: string) => Outcome[]) =>
    chain(read(), (value) => (isComputed(textOf(value)) ? unknown(`?${name}(${codeOf(value)})`) : next(textOf(value))));
  if (name === "rem") return withText(first, (text) => literal(text.replace(/^-?[\d.]+$/, "$&px")));
  if (!source.startsWith("metabase/")) return undefined;
  if (name === "color") return withText(first, (text) => literal(colourNamed(text)));
  if (name !== "alpha") return undefined;
  return withText(first, (colour) =>
    withText(second, (opacity) => {
      const rest = Number((100 - Number(opacity) * 100).toFixed(4));
      return literal(`color-mix(in srgb, ${colourNamed(colour)}, transparent ${rest}%)`);
    }),
  );
}

/** Turns a name from Metabase's palette into its custom property. A plain CSS colour is unchanged. */
export function colourNamed(name: string): string {
  const isName = /^[a-z][\w-]*$/.test(name) && !isComputed(name);
  const isKeyword = /^(inherit|initial|unset|revert|none|currentcolor)$/.test(name);
  return isName && !isKeyword && !parse(name) ? `var(--mb-color-${name})` : name;
}

/** Returns what `styled.div` or `styled(Other, options)` styles. `isStyled` recognises Emotion's `styled`. */
export function styledBase(tag: Node, isStyled: (node: Node) => boolean): string | Node | undefined {
  if (tag.type === "MemberExpression" && isStyled(tag.object) && tag.property.type === "Identifier") {
    return tag.property.name;
  }
  const [base] = tag.type === "CallExpression" && isStyled(tag.callee) ? tag.arguments : [];
  return base?.type === "StringLiteral" ? base.value : base;
}
