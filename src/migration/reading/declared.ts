// A declaration as it applies to one element, whether Emotion, a CSS module or a prop sets it.
import selectorParser from "postcss-selector-parser";
import { type Assumptions, joined } from "./values.js";

/** When a declaration applies, and to what. */
export interface Context {
  /** Conditions in the code, and the element's own pseudo-classes and attributes, such as `:hover`. */
  when: Assumptions;
  /** Media queries, all of which have to hold. */
  media: string[];
  /** Relative to the element, which is `&`. */
  selector: string;
}

export interface Declared extends Context {
  property: string;
  value: string;
  isImportant: boolean;
  origin: "default" | "emotion" | "module" | "prop" | "responsive prop" | "inline";
  /** The styled component, class or prop that sets it. */
  setBy: string;
  /**
   * The `css` constant that it comes from, as `file#name`, if the component includes that constant at its top level.
   */
  mixin?: string;
  file: string;
  line: number;
}

export const AT_REST: Context = { when: {}, media: [], selector: "&" };

export const isPseudoClass = (condition: string) => condition.startsWith(":");

export function nestedSelector(outer: string, inner: string): string {
  if (inner.includes("&")) return inner.replaceAll("&", outer);
  // Emotion reads a bare pseudo-class as the element's own.
  return inner.startsWith(":") ? outer + inner : `${outer} ${inner}`;
}

/** Returns undefined for an at-rule whose declarations are not an element's, such as `@keyframes`. */
export function underAtRule(context: Context, name: string, params: string): Context | undefined {
  const query = params.replace(/\s+/g, " ").trim();
  if (name === "media") return { ...context, media: [...context.media, query] };
  if (name === "layer") return context;
  if (name === "mixin" && query === "hover") return { ...context, selector: `${context.selector}:hover` };
  if (!/^(supports|container|mixin)$/.test(name)) return undefined;
  return { ...context, when: { ...context.when, [`@${name}${query.replaceAll(" ", "")}`]: true } };
}

/**
 * Moves the element's own pseudo-classes and attributes from the selector to the conditions. The selector that is left
 * is `&`, a pseudo-element such as `&::after`, or one that involves another element.
 */
export function withStatesAsConditions<T extends Context>(context: T): T | undefined {
  const nodes = parseSelector(context.selector);
  if (!nodes || nodes.some(({ type }) => type === "combinator")) return context;
  let selector = "&";
  const states: Record<string, boolean> = {};
  for (const node of nodes.filter(({ type }) => type !== "nesting")) {
    // Emotion warns against :first-child, so :first-of-type stands in for it.
    const text = String(node)
      .replace(/["'\s]/g, "")
      .replace("of-type", "child");
    const negated = /^:not\((:[\w-]+)\)$/.exec(text)?.[1];
    if (/^(::|:(before|after)$)/.test(text)) selector += text.replace(/^:+/, "::");
    else states[negated ?? text] = !negated;
  }
  const when = joined(context.when, states);
  return when && { ...context, when, selector };
}

export function parseSelector(selector: string): selectorParser.Node[] | undefined {
  try {
    return selectorParser().astSync(selector).first.nodes;
  } catch {
    return undefined;
  }
}
