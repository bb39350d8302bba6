import { setImmediate as breathe } from "node:timers/promises";
import { type Container, parse } from "postcss";
import type { Rule, Sheet } from "../observation.js";
import type { Locator } from "./locate-declarations.js";

/** About 50 ms of parsing. The dev server drops a client whose event loop stalls for a second. */
const CHUNK_LENGTH = 100_000;
const BRACE_OR_OPAQUE = /\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\\.|[{}]/g;

type Scope = Omit<Rule, "declarations">;

const conditionName = (name: string, query: string) => `@${name} ${query.replace(/\s+/g, " ").trim()}`;

/** Lists the `@media` and `@supports` conditions without parsing the sheet. Only the live page can evaluate them. */
export function conditionsIn(text: string): string[] {
  const found = text.matchAll(/@(media|supports)\b([^{};]{1,500})\{/g);
  return [...new Set(Array.from(found, ([, name, query]) => conditionName(name!, query!)))];
}

/** Flattens a stylesheet into rules. `outer` holds the conditions that apply to all of them. */
export async function parseSheet(text: string, locate: Locator, outer: Omit<Scope, "selectors">): Promise<Sheet> {
  const sheet: Sheet = { layers: [], rules: [] };
  const offset = { line: 0, column: 0 };

  function visit(container: Container, scope: Scope) {
    let rule: Rule | undefined;
    for (const node of container.nodes ?? []) {
      if (node.type === "decl" && scope.selectors.length > 0) {
        if (!rule) sheet.rules.push((rule = { ...scope, declarations: [] }));
        const property = node.prop.startsWith("--") ? node.prop : node.prop.toLowerCase();
        const value = node.value.replace(/url\((?:"[^"]*"|'[^']*'|[^)]*)\)/g, "url()");
        const { line, column } = node.source!.start!;
        const context = [...scope.selectors, ...(scope.conditions ?? [])].join(" ");
        const at = locate(line + offset.line, column - 1 + (line === 1 ? offset.column : 0), {
          property,
          value,
          context,
        });
        rule.declarations.push({ property, value, important: node.important || undefined, ...at });
      } else if (node.type === "rule") {
        rule = undefined;
        visit(node, { ...scope, selectors: node.selectors.flatMap((selector) => nested(selector, scope.selectors)) });
      } else if (node.type === "atrule" && node.name === "layer") {
        const names = node.params.split(",").map((name) => (scope.layer ? `${scope.layer}.` : "") + name.trim());
        sheet.layers.push(...names);
        visit(node, { ...scope, layer: names[0] });
      } else if (node.type === "atrule" && node.name === "keyframes") {
        (sheet.keyframes ??= {})[node.params] = stepsOf(node);
      } else if (node.type === "atrule" && ["media", "supports", "container"].includes(node.name)) {
        rule = undefined;
        visit(node, { ...scope, conditions: [...(scope.conditions ?? []), conditionName(node.name, node.params)] });
      }
    }
  }

  for (const chunk of chunks(text)) {
    const root = parseOrSkip(chunk);
    if (root) visit(root, { ...outer, selectors: [] });
    const lines = chunk.split("\n");
    offset.column = lines.at(-1)!.length + (lines.length > 1 ? 0 : offset.column);
    offset.line += lines.length - 1;
    if (text.length > CHUNK_LENGTH) await breathe();
  }
  return sheet;
}

/** The steps of an animation in a normal form, since Emotion minifies them and a stylesheet does not. */
function stepsOf(keyframes: Container): string {
  const steps: string[] = [];
  keyframes.walkRules(({ selectors, nodes }) => {
    const offsets = selectors.map((offset) => offset.replace("from", "0%").replace("to", "100%"));
    const declarations = nodes.flatMap((node) =>
      node.type === "decl" && !node.prop.startsWith("-")
        ? `${node.prop}: ${node.value.replace(/\s*,\s*/g, ", ").replace(/\s+/g, " ")}`
        : [],
    );
    steps.push(...offsets.map((offset) => `${offset} { ${declarations.sort().join("; ")} }`));
  });
  return steps.sort((a, b) => parseFloat(a) - parseFloat(b)).join(" ");
}

function nested(selector: string, parents: string[]): string[] {
  if (parents.length === 0) return [selector];
  return parents.map((parent) => (selector.includes("&") ? selector.replaceAll("&", parent) : `${parent} ${selector}`));
}

function parseOrSkip(css: string): Container | undefined {
  try {
    return parse(css, { map: { prev: false } });
  } catch {
    // Browsers forgive more than PostCSS. Causes in this stretch then have no source.
    return undefined;
  }
}

/** Cuts between top-level rules. */
function* chunks(text: string): Generator<string> {
  let start = 0;
  let depth = 0;
  for (const { 0: token, index } of text.length > CHUNK_LENGTH ? text.matchAll(BRACE_OR_OPAQUE) : []) {
    if (token === "{") depth++;
    if (token === "}" && (depth = Math.max(0, depth - 1)) === 0 && index - start >= CHUNK_LENGTH) {
      yield text.slice(start, (start = index + 1));
    }
  }
  yield text.slice(start);
}
