// Reads what the classes of a CSS module do to an element that has them.
import type { ChildNode, Container } from "postcss";
import { parseCss } from "../written-styles.js";
import { AT_REST, type Context, type Declared, nestedSelector, parseSelector, underAtRule } from "./declared.js";
import type { SourceTree } from "./source-tree.js";
import { type Assumptions, joined, type Outcome } from "./values.js";

const known = new WeakMap<SourceTree, Map<string, Declared[] | undefined>>();

/** Every declaration of a stylesheet, under its whole selector. Returns undefined if it cannot be read. */
export function declarationsIn(tree: SourceTree, file: string): Declared[] | undefined {
  const byFile = known.get(tree) ?? new Map<string, Declared[] | undefined>();
  known.set(tree, byFile);
  if (!byFile.has(file)) {
    const root = parseCss(tree.read(file) ?? "{");
    byFile.set(file, root && flatten(root, file, { ...AT_REST, selector: "" }));
  }
  return byFile.get(file);
}

function flatten(container: Container<ChildNode>, file: string, context: Context): Declared[] {
  return (container.nodes ?? []).flatMap((node): Declared[] => {
    if (node.type === "rule") {
      const within = (one: string) => (context.selector ? nestedSelector(context.selector, one) : one);
      return node.selectors.flatMap((one) => flatten(node, file, { ...context, selector: within(one) }));
    }
    if (node.type === "atrule") {
      const inner = underAtRule(context, node.name, node.params);
      return inner ? flatten(node, file, inner) : [];
    }
    if (node.type !== "decl") return [];
    const own = { property: node.prop, value: node.value.replace(/\s+/g, " "), isImportant: node.important === true };
    return [{ ...context, ...own, origin: "module", setBy: context.selector, file, line: node.source!.start!.line }];
  });
}

/**
 * The declarations that style an element with these classes, each with `&` in their place.
 * @param classes The module's classes on the element, and when it has each.
 */
export function declarationsFor(all: Declared[], classes: Outcome<string>[]): Declared[] {
  return all.flatMap((declared) => {
    const nodes = parseSelector(declared.selector) ?? [];
    const subject = nodes.slice(nodes.findLastIndex(({ type }) => type === "combinator") + 1);
    const needed = subject.flatMap((node) => (node.type === "class" ? node.value : []));
    let ways: Assumptions[] = needed.length > 0 ? [declared.when] : [];
    for (const name of needed) {
      const having = classes.filter(({ value }) => value === name);
      ways = ways
        .flatMap((sofar) => having.map(({ when }) => joined(sofar, when)))
        .filter((when) => when !== undefined);
    }
    const above = nodes.slice(0, nodes.length - subject.length).join("");
    const selector = `&${subject.filter(({ type }) => type !== "class").join("")}`;
    // A class on an ancestor is one more condition. A hover on an ancestor is a separate state.
    if (/:(hover|focus|active)/.test(above))
      return ways.map((when) => ({ ...declared, when, selector: above + selector }));
    return ways.map((when) => ({ ...declared, when: above ? { ...when, [`inside ${above}`]: true } : when, selector }));
  });
}
