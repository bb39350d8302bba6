// Writes the styles that stay in CSS as classes: one for the component, one for each variant, one for each shared block.
import { groupAlike, groupBy } from "../common/grouping.js";
import { cascade } from "../migration/rules/cascade.js";
import { parseSheet } from "../migration/sheet.js";
import { ALWAYS, type Condition, isAlways, wordsFor } from "./conditions.js";
import { commentOf, type CssModule, ruleOf } from "./css-module.js";
import type { Component } from "./inventory.js";
import { inCss, type Writing } from "./module-syntax.js";
import type { Recipe } from "./recipe.js";
import { overlap, type Style } from "./styles.js";
import { leave } from "./unconvertible.js";

export interface ClassOfElement {
  module: CssModule;
  name: string;
  when: Condition;
}

export function writeClasses(component: Component, recipe: Recipe, writing: Writing): ClassOfElement[] {
  const { inModule, isDoubled } = recipe;
  const module = writing.moduleOf(component.file);
  const homeOf = (id: string) => writing.moduleOf(id.split("#")[0]!);
  // A shared class is written before the component's own, and the order of two modules is unknown. So a style can be
  // shared only if that order cannot change which style wins.
  const keepsItsTurn = (style: Style, other: Style) =>
    other.sharedAs === style.sharedAs ||
    !overlap(style, other) ||
    (homeOf(style.sharedAs!) === module &&
      !other.sharedAs &&
      (inModule.indexOf(style) < inModule.indexOf(other) || weightOf(style) !== weightOf(other)));
  const shared = [...groupBy(inModule, ({ sharedAs }) => sharedAs)].filter(([, styles]) =>
    styles.every((style) => !style.selector.includes("__") && inModule.every((other) => keepsItsTurn(style, other))),
  );

  /** @param id A block whose id has been written already is skipped. */
  function write(home: CssModule, id: string, name: string, styles: Style[], comments: string[]): ClassOfElement[] {
    const rules = inRules(styles).map(({ when, styles: own }) => ({
      when,
      name: home.nameFor(id, name, wordsFor(when)),
      styles: own.map((style) => inCss(style, home, writing)),
    }));
    const texts = rules.map((rule) => checked(ruleOf(`.${rule.name}`.repeat(isDoubled ? 2 : 1), rule.styles)));
    if (rules.length > 0) home.add(id, [...comments.map(commentOf), texts.join("\n\n")].join("\n"));
    return groupAlike(rules, (rule) => rule.name).map(([first]) => ({
      module: home,
      name: first.name,
      when: first.when,
    }));
  }

  const own = inModule.filter((style) => !shared.some(([, styles]) => styles.includes(style)));
  const classes = shared.flatMap(([id, styles]) => {
    const name = id.split("#")[1]!.replace(/(?<=.)(Styles?|Css|Mixin)$/, "");
    const content = styles.map(({ property, value, selector, media, when }) => [
      property,
      value,
      selector,
      media,
      when,
    ]);
    return write(
      homeOf(id),
      JSON.stringify([id, isDoubled, content]),
      name,
      styles,
      own.length > 0 ? [] : recipe.comments,
    );
  });
  classes.push(...write(module, component.id, component.name, own, recipe.comments));
  const needsHandle = component.selectors.length > 0 && !own.some(({ when }) => isAlways(when));
  return needsHandle
    ? [{ module, name: module.nameFor(component.id, component.name), when: ALWAYS }, ...classes]
    : classes;
}

/** An approximation of specificity. */
const weightOf = ({ selector }: Style) => selector.match(/[:.[]+/g)?.filter((mark) => mark !== "::").length ?? 0;

/**
 * A variant's class is as specific as the component's, so only their order decides. A style joins the last rule of its
 * class, unless that would put it ahead of one that it has to override.
 */
function inRules(styles: Style[]): { when: Condition; styles: Style[] }[] {
  const rules = [{ when: ALWAYS, styles: [] as Style[] }];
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

/** Refuses a rule that our own `lint` would reject. */
function checked(rule: string): string {
  const after = parseSheet(rule) ?? leave("has CSS that cannot be parsed");
  const changed = new Set(rule.split("\n").map((_, at) => at + 1));
  const [violation] = cascade({ path: "", before: undefined, after, changed });
  return violation
    ? leave(`styles a descendant: ${rule.split("\n")[violation.line! - 1]!.replace(/^\s+|\s*[{,]$/g, "")}`)
    : rule;
}
