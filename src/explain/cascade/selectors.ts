// Matches CSS selectors against observed nodes.
import { compile, type Options } from "css-select";
import selectorParser, { type Node as SelectorNode } from "postcss-selector-parser";
import { recent } from "../recent.js";
import { isElement, isPseudo, isText, type TreeNode } from "../tree.js";

/** With "hover" or "focus", those pseudo-classes match every element. */
export type Assumed = "none" | "hover" | "focus";

const PSEUDO_ELEMENT = /::?(before|after)$|::(placeholder)$/;
const FOCUS = ["focus", "focus-visible", "focus-within"];
const NEVER = ["host", "target", "autofill", "invalid", "user-invalid", "indeterminate", "modal", "popover-open"];

const adapter: NonNullable<Options<TreeNode, TreeNode>["adapter"]> = {
  isTag: (node): node is TreeNode => isElement(node),
  getAttributeValue: (node, name) => node.attributes?.[name],
  hasAttrib: (node, name) => node.attributes?.[name] !== undefined,
  getChildren: (node) => node.children,
  getName: (node) => node.tag.toLowerCase(),
  getParent: (node) => node.parent ?? null,
  getSiblings: (node) => node.parent?.children ?? [node],
  getText: (node) => node.text ?? "",
  removeSubsets: (nodes) => nodes,
};

const MOST_COMPILED = 20_000;
// A plain map. It is read millions of times on a large app, and an LRU cache would cost more than the matching.
const compiledByState = new Map<Assumed, Map<string, (node: TreeNode) => boolean>>();
const specificities = recent<number>(20_000);

export function matches(selector: string, node: TreeNode, assumed: Assumed): boolean {
  return !isText(node) && compiled(selector, assumed)(node);
}

/** Returns false for a selector that cannot be judged on an observation, and so never matches. */
export function canJudge(selector: string): boolean {
  const testsLostValue = /\[(?!class|id|role|type|dir|lang|alt|name|tabindex|style|data-|aria-)[\w-]+\s*[~|^$*]?=/.test(
    selector,
  );
  return !testsLostValue && compiled(selector, "none") !== matchesNothing;
}

const matchesNothing = () => false;

function compiled(selector: string, assumed: Assumed): (node: TreeNode) => boolean {
  let known = compiledByState.get(assumed);
  if (!known || known.size > MOST_COMPILED) compiledByState.set(assumed, (known = new Map()));
  let test = known.get(selector);
  if (!test) known.set(selector, (test = compileSelector(selector, assumed)));
  return test;
}

function compileSelector(selector: string, assumed: Assumed): (node: TreeNode) => boolean {
  const pseudos: Record<string, (node: TreeNode) => boolean> = {};
  for (const state of ["hover", ...FOCUS, "active", "placeholder-shown", "checked", ...NEVER]) {
    const kind = state === "hover" ? "hover" : FOCUS.includes(state) ? "focus" : undefined;
    const always = assumed === kind;
    pseudos[`is-${state}`] = (node) => always || (node.states?.includes(state) ?? false);
  }
  pseudos["is-disabled"] = (node) => node.states?.includes("disabled") || node.attributes?.disabled !== undefined;
  const found = PSEUDO_ELEMENT.exec(selector);
  const host = (found ? selector.slice(0, found.index).replace(/(^|[\s>+~])$/, "$1*") : selector)
    // Rename the pseudo-classes, or css-select would use its built-in meaning of some.
    .replace(/(?<![:\\]):([a-z-]+)/g, (whole, name: string) => (`is-${name}` in pseudos ? `:is-${name}` : whole));
  try {
    const test = compile<TreeNode, TreeNode>(host, { adapter, pseudos, cacheResults: false, relativeSelector: false });
    if (!found) return (node) => !isPseudo(node) && test(node);
    return (node) => node.tag === `::${found[1] ?? found[2]}` && test(node.parent!);
  } catch {
    // Vendor pseudo-classes and the like, which style nothing that is observed.
    return matchesNothing;
  }
}

/** Returns a class that an element must have to match, if there is an obvious one. Rules are indexed by it. */
export function requiredClass(selector: string): string | undefined {
  if (selector.includes("\\")) return undefined;
  let bare = selector.replace(/\[[^\]]*\]/g, "");
  for (let last = ""; last !== bare;) [last, bare] = [bare, bare.replace(/\([^()]*\)/g, "")];
  return /\.([\w\u0080-\uffff-]+)[^\s>+~]*$/.exec(bare)?.[1];
}

/** The classes that a selector names, as a `class` attribute writes them. */
export function classesIn(selector: string): string[] {
  const escaped = selector.match(/\.(?:\\[\da-f]{1,6} ?|\\.|[\w-])+/gi) ?? [];
  const unescape = (_: string, hex?: string, sign?: string) =>
    sign ?? String.fromCodePoint(parseInt(hex!, 16) % 0x110000);
  return escaped.map((name) => name.slice(1).replace(/\\(?:([\da-f]{1,6}) ?|(.))/gi, unescape));
}

export function specificity(selector: string): number {
  return specificities(selector, () => weigh(selectorParser().astSync(selector)));
}

function weigh(node: SelectorNode): number {
  const heaviest = (nodes: SelectorNode[]) => Math.max(0, ...nodes.map(weigh));
  switch (node.type) {
    case "root":
      return heaviest(node.nodes);
    case "selector":
      return node.nodes.reduce((sum, part) => sum + weigh(part), 0);
    case "id":
      return 1e6;
    case "class":
    case "attribute":
      return 1e3;
    case "tag":
      return 1;
    case "pseudo":
      if (node.value === ":where") return 0;
      if ([":is", ":not", ":has"].includes(node.value)) return heaviest(node.nodes);
      return PSEUDO_ELEMENT.test(node.value) ? 1 : 1e3;
    default:
      return 0;
  }
}
