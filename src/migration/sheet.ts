import { type AtRule, type ChildNode, type Declaration, parse, type Root, type Rule } from "postcss";
import selectorParser from "postcss-selector-parser";

/** The part of a selector that describes one element, such as `.item.selected:hover`. */
export interface Compound {
  nodes: selectorParser.Node[];
  /** The module's own classes in it, so none under `:global`. */
  classes: string[];
  /** The combinator that follows it. Undefined for the element that is styled. */
  combinator: string | undefined;
}

export interface StyleRule {
  node: Rule;
  /** The rule that this one is nested in. */
  parent: StyleRule | undefined;
  /** A nested selector always holds an `&`, even where the author left it out. */
  selectors: { text: string; line: number; compounds: Compound[] }[];
}

export interface Sheet {
  root: Root;
  rules: StyleRule[];
}

export function isCssModule(path: string): boolean {
  return path.endsWith(".module.css");
}

export function parseSheet(text: string): Sheet | undefined {
  try {
    // Without `map: false`, postcss reads any file that a sourceMappingURL comment names.
    const root = parse(text, { map: false });
    const rules = new Map<Rule, StyleRule>();
    root.walkRules((node) => {
      if (atRulesAround(node).some(({ name }) => name.endsWith("keyframes"))) return;
      const outer = ruleAround(node);
      const parent = outer && rules.get(outer);
      const selectors = selectorParser()
        .astSync(node.raws.selector?.raw ?? node.selector)
        .map((selector) => ({
          text: String(selector).trim().replace(/\s+/g, " "),
          line: startLine(node) + (selector.first?.source?.start?.line ?? 1) - 1,
          compounds: compoundsOf(selector, parent),
        }));
      rules.set(node, { node, parent, selectors });
    });
    return { root, rules: [...rules.values()] };
  } catch {
    return undefined;
  }
}

export function startLine(node: ChildNode): number {
  return node.source?.start?.line ?? 1;
}

function ruleAround({ parent }: ChildNode): Rule | undefined {
  if (parent?.type === "atrule") return ruleAround(parent as AtRule);
  return parent?.type === "rule" ? (parent as Rule) : undefined;
}

export function atRulesAround({ parent }: ChildNode): AtRule[] {
  if (!parent || parent.type === "root") return [];
  const outer = atRulesAround(parent as ChildNode);
  return parent.type === "atrule" ? [parent as AtRule, ...outer] : outer;
}

/** Returns those under a nested at-rule count; those of a nested rule do not. */
export function declarationsOf({ node }: StyleRule): Declaration[] {
  const declarations: Declaration[] = [];
  node.walkDecls((declaration) => {
    if (ruleAround(declaration) === node) declarations.push(declaration);
  });
  return declarations;
}

/** The nodes, and the contents of `:is()` and similar pseudo-classes. The contents of `:global()` are skipped. */
export function flattened(nodes: readonly selectorParser.Node[]): selectorParser.Node[] {
  return nodes.flatMap((node) =>
    "nodes" in node && node.value !== ":global" ? [node, ...flattened(node.nodes)] : [node],
  );
}

function isGlobalBlock(rule: StyleRule | undefined): boolean {
  return rule !== undefined && (rule.node.selector.endsWith(":global") || isGlobalBlock(rule.parent));
}

function compoundsOf(selector: selectorParser.Selector, parent: StyleRule | undefined): Compound[] {
  const implied = parent && !flattened(selector.nodes).some(selectorParser.isNesting);
  const start = implied ? [selectorParser.nesting(), selectorParser.combinator({ value: " " })] : [];
  const compounds: Compound[] = [];
  let current: Compound | undefined;
  let global = isGlobalBlock(parent);
  for (const node of [...start, ...selector.nodes]) {
    if (node.type === "comment") continue;
    if (node.type === "combinator") {
      const last = compounds.at(-1);
      if (last && (current || node.value !== " ")) last.combinator = node.value;
      current = undefined;
    } else if (node.type === "pseudo" && /^:(global|local)$/.test(node.value) && node.nodes.length === 0) {
      global = node.value === ":global";
    } else {
      if (!current) compounds.push((current = { nodes: [], classes: [], combinator: undefined }));
      current.nodes.push(node);
      if (!global)
        current.classes.push(
          ...flattened([node])
            .filter(selectorParser.isClassName)
            .map(({ value }) => value),
        );
    }
  }
  return compounds;
}
