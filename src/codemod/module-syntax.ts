// Puts Emotion's selectors, queries and values into the terms of a CSS module.
import valueParser from "postcss-value-parser";
import { evaluate } from "../migration/reading/evaluate.js";
import { moduleScope, originOf } from "../migration/reading/names.js";
import type { SourceTree } from "../migration/reading/source-tree.js";
import { isComputed, KEYFRAMES, MARKER, payloadOf, spelledOut, textOf } from "../migration/reading/values.js";
import { colorsIn } from "../migration/rules/raw-color.js";
import { parseSheet } from "../migration/sheet.js";
import type { Conventions } from "./conventions.js";
import type { CssModule } from "./css-module.js";
import type { Component } from "./inventory.js";
import type { Style } from "./styles.js";
import { leave } from "./unconvertible.js";

export interface Writing {
  tree: SourceTree;
  conventions: Conventions;
  moduleOf(file: string): CssModule;
  /** Looks up a component by its id, if it is being converted. */
  converted(id: string): Component | undefined;
}

const ANIMATION_WORD =
  /^(none|infinite|normal|reverse|alternate(-reverse)?|forwards|backwards|both|running|paused|linear|ease(-in)?(-out)?|step-(start|end)|inherit|initial|unset|-?[\d.]+m?s?|__code_\w+)$/;

export function inCss(style: Style, module: CssModule, writing: Writing): Style {
  const { customMedia } = writing.conventions;
  const media = style.media.map((query) =>
    query.replace(/\([^()]*\)/g, (term) =>
      customMedia.has(term.replace(/\s/g, "")) ? `(${customMedia.get(term.replace(/\s/g, ""))})` : term,
    ),
  );
  return {
    ...style,
    media,
    selector: selectorIn(style.selector, module, writing),
    value: valueIn(style, module, writing),
  };
}

function selectorIn(selector: string, module: CssModule, { converted, moduleOf }: Writing): string {
  if (selector.includes("__class_")) leave(`selects a class of another module: ${spelledOut(selector)}`);
  if (/&[\w-&]|&.*&/.test(selector)) leave(`has the selector ${spelledOut(selector)}`);
  return selector
    .replace(/\[[^\]]*\]|([.#](?!__component_)[a-z_][\w-]*)/gi, (whole, name?: string) =>
      name ? `:global(${name})` : whole,
    )
    .replace(MARKER, (_, _kind, hex: string) => {
      const [id, name] = [payloadOf(hex), payloadOf(hex).split("#")[1]!];
      const other = converted(id) ?? leave(`selects ${name}, which stays`);
      return moduleOf(other.file) === module ? module.nameFor(id, name) : leave(`selects ${name}, of another file`);
    });
}

function valueIn({ property, value }: Style, module: CssModule, writing: Writing): string {
  if (property === "label") leave("has an Emotion label");
  // A module renames every animation, and resolves a relative address against its own folder.
  const words = valueParser(value).nodes.filter(({ type }) => type === "word");
  const foreign = /^animation(-name)?$/.test(property) && words.find((word) => !ANIMATION_WORD.test(word.value));
  if (foreign) leave(`uses the global animation ${foreign.value}`);
  if (/url\(\s*["']?(?!["']|data:|https?:|#)/.test(value)) leave(`has a relative address in ${property}`);
  return value.replace(MARKER, (whole, kind: string, hex: string) =>
    kind === "code"
      ? animationIn(payloadOf(hex).slice(KEYFRAMES.length), module, writing)
      : leave(`has the value ${spelledOut(whole)}`),
  );
}

function animationIn(id: string, module: CssModule, { tree, conventions }: Writing): string {
  const [file, constant] = id.split("#") as [string, string];
  const origin = originOf(tree, file, constant);
  const node = origin?.kind === "node" && origin.node.type === "TaggedTemplateExpression" && origin.node.quasi;
  const [steps, ...others] = node ? evaluate(node, moduleScope(tree, file)).map(({ value }) => textOf(value)) : [];
  if (!steps || others.length > 0 || isComputed(steps)) leave(`has an animation that cannot be read: ${constant}`);
  parseSheet(steps)?.root.walkDecls((declaration) => checkColours(declaration.value, conventions));
  const name = module.nameFor(id, constant.replace(/(?<=.)Keyframes$/, ""));
  module.add(id, `@keyframes ${name} {\n${steps.replace(/\r/g, "").replace(/^\s*\n|\s+$/g, "")}\n}`);
  return name;
}

export function checkColours(value: string, { hasColourTokens, colours }: Conventions): void {
  if (!hasColourTokens) return;
  const raw = valueParser(value)
    .nodes.flatMap(colorsIn)
    .find((colour) => !/[,/]\s*0\)$/.test(colour));
  if (raw) leave(`has the colour ${raw}, for which a person has to choose a token`);
  for (const [, name] of value.matchAll(/var\(--mb-color-([\w-]+)\)/g)) {
    if (!colours.has(name!)) leave(`uses the colour ${name}, which the checkout does not define as a token`);
  }
}
