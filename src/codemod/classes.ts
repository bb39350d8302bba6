// Writes the styles that stay in CSS as classes: one for the component, one for each variant, one for each shared block.
import valueParser from "postcss-value-parser";
import { groupBy } from "../common/grouping.js";
import { evaluate } from "../migration/reading/evaluate.js";
import { moduleScope, originOf } from "../migration/reading/names.js";
import type { SourceTree } from "../migration/reading/source-tree.js";
import { isComputed, KEYFRAMES, MARKER, payloadOf, spelledOut, textOf } from "../migration/reading/values.js";
import { cascade } from "../migration/rules/cascade.js";
import { colorsIn } from "../migration/rules/raw-color.js";
import { parseSheet } from "../migration/sheet.js";
import { ALWAYS, type Condition, isAlways, wordsFor } from "./conditions.js";
import type { Conventions } from "./conventions.js";
import { commentOf, type CssModule, ruleOf } from "./css-module.js";
import type { Component } from "./inventory.js";
import type { Recipe } from "./recipe.js";
import { overlap, type Style } from "./styles.js";
import { leave } from "./unconvertible.js";

export interface ClassOfElement {
  module: CssModule;
  name: string;
  when: Condition;
}

export interface Writing {
  tree: SourceTree;
  conventions: Conventions;
  moduleOf(file: string): CssModule;
  /** By its id, if it is being converted. */
  converted(id: string): Component | undefined;
}

const ANIMATION_WORD =
  /^(none|infinite|normal|reverse|alternate(-reverse)?|forwards|backwards|both|running|paused|linear|ease(-in)?(-out)?|step-(start|end)|inherit|initial|unset|-?[\d.]+m?s?|__code_\w+)$/;

export function writeClasses(component: Component, recipe: Recipe, writing: Writing): ClassOfElement[] {
  const module = writing.moduleOf(component.file);
  const blocks = [
    ...groupBy(recipe.inModule, ({ mixin }) => (mixin?.startsWith(`${component.file}#`) ? undefined : mixin)),
  ];
  // The order of two modules is not ours to choose, so a block is shared only if it overrides nothing and nothing overrides it.
  const shared = blocks.filter(
    ([, styles]) =>
      !recipe.isDoubled &&
      styles.every(
        (style) =>
          isAlways(style.when) &&
          !style.selector.includes("__") &&
          recipe.inModule.every((other) => styles.includes(other) || !overlap(style, other)),
      ),
  );
  const classes = shared.map(([mixin, styles]) => {
    const [file, wanted] = mixin.split("#") as [string, string];
    const home = writing.moduleOf(file);
    const css = styles.map((style) => inCss(style, home, writing));
    const { name, isNew } = home.nameFor(
      `${mixin} ${ruleOf("", css)}`,
      wanted.replace(/(?<=.)(Styles?|Css|Mixin)$/, ""),
    );
    if (isNew) home.add(checked(ruleOf(`.${name}`, css)));
    return { module: home, name, when: ALWAYS };
  });

  const own = recipe.inModule.filter((style) => !shared.some(([, styles]) => styles.includes(style)));
  const nameFor = (when: Condition) =>
    module.nameFor(component.id + wordsFor(when), component.name + wordsFor(when)).name;
  const rules = inRules(own).map(({ when, styles }) => {
    const name = nameFor(when);
    if (!classes.some((one) => one.module === module && one.name === name)) classes.push({ module, name, when });
    return checked(
      ruleOf(
        `.${name}`.repeat(recipe.isDoubled ? 2 : 1),
        styles.map((style) => inCss(style, module, writing)),
      ),
    );
  });
  if (rules.length > 0) module.add([...recipe.comments.map(commentOf), rules.join("\n\n")].join("\n"));
  const isInSelector = component.selectors.length > 0 && !own.some(({ when }) => isAlways(when));
  return isInSelector ? [{ module, name: nameFor(ALWAYS), when: ALWAYS }, ...classes] : classes;
}

/**
 * A variant's class is as specific as the component's, so only their order decides. A style joins the last rule of its
 * class, unless that would put it ahead of one that it has to override.
 */
function inRules(styles: Style[]): { when: Condition; styles: Style[] }[] {
  const rules = [{ when: ALWAYS, styles: [] as Style[] }];
  const weightOf = ({ selector }: Style) => selector.match(/[:.[]+/g)?.filter((mark) => mark !== "::").length ?? 0;
  for (const style of styles) {
    const at = rules.findLastIndex(({ when }) => wordsFor(when) === wordsFor(style.when));
    const jumpsAhead = rules
      .slice(at + 1)
      .some((rule) => rule.styles.some((other) => weightOf(other) === weightOf(style) && overlap(other, style)));
    if (at >= 0 && !jumpsAhead) rules[at]!.styles.push(style);
    else rules.push({ when: style.when, styles: [style] });
  }
  return rules.filter((rule) => rule.styles.length > 0);
}

function inCss(style: Style, module: CssModule, writing: Writing): Style {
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
      return moduleOf(other.file) === module
        ? module.nameFor(id, name).name
        : leave(`selects ${name}, of another file`);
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
  const { name, isNew } = module.nameFor(id, constant.replace(/(?<=.)Keyframes$/, ""));
  if (isNew) module.add(`@keyframes ${name} {\n${steps.replace(/\r/g, "").replace(/^\s*\n|\s+$/g, "")}\n}`);
  return name;
}

/** What our own `lint` would send back is not written. */
function checked(rule: string): string {
  const after = parseSheet(rule) ?? leave("has CSS that cannot be parsed");
  const changed = new Set(rule.split("\n").map((_, at) => at + 1));
  const [violation] = cascade({ path: "", before: undefined, after, changed });
  return violation
    ? leave(`styles a descendant: ${rule.split("\n")[violation.line! - 1]!.replace(/^\s+|\s*[{,]$/g, "")}`)
    : rule;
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
