// Reads an Emotion template for given props: mixins, constants and variants are all written out.
import { isDeepStrictEqual } from "node:util";
import { type ChildNode, type Container, list } from "postcss";
import { lineOf } from "../script.js";
import { parseCss, templateAsCss } from "../written-styles.js";
import { AT_REST, type Context, type Declared, nestedSelector, underAtRule } from "./declared.js";
import { callFunction, evaluate } from "./evaluate.js";
import { always, chain, codeOf, isComputed, joined, textOf, TooManyOutcomes } from "./values.js";
import type { ObjectValue, Outcome, StyledValue, Template, Value } from "./values.js";

export interface Block {
  declarations: Declared[];
  /** The code of each piece that could not be read. */
  unread: string[];
}

const HOLE = /__js(\d+)__/;
const DEEPEST_MIXIN = 12;

/** @param onTemplate Told of each template that is read, those of mixins included. */
export function readBlock(
  { quasi, scope, name, line }: StyledValue,
  given: ObjectValue,
  onTemplate?: (template: Template) => void,
): Block {
  const block: Block = { declarations: [], unread: [] };
  const theme = { read: () => always<Value>({ kind: "library", source: "", name: "theme" }), file: scope.file, line };
  const props = () => always<Value>({ ...given, entries: new Map([...given.entries, ["theme", theme]]) });
  /** Emotion calls a function with the props, and again if that gives a function. */
  const applied = (outcomes: Outcome[], calls = 0): Outcome[] =>
    chain(outcomes, (value) =>
      value.kind === "function" && calls < 3 ? applied(callFunction(value, [props]), calls + 1) : always(value),
    );

  function readTemplate(template: Template, context: Context, depth: number): void {
    onTemplate?.(template);
    const css = templateAsCss(template.quasi, (at) => `__js${at}__`);
    const hole = (at: string) => applied(evaluate(template.quasi.expressions[Number(at)]!, template.scope));
    const place = { file: template.scope.file, line: lineOf(template.quasi) };
    readCss(css, { hole, place, countsLines: true }, context, depth);
  }

  interface Source {
    hole(index: string): Outcome[];
    place: { file: string; line: number };
    countsLines: boolean;
  }

  function readCss(css: string, source: Source, context: Context, depth: number): void {
    const root = depth < DEEPEST_MIXIN && parseCss(css);
    if (root) visit(root, source, context, depth);
    else block.unread.push(css);
  }

  function visit(container: Container<ChildNode>, source: Source, context: Context, depth: number): void {
    for (const node of container.nodes ?? []) {
      const { file, line: first } = source.place;
      const place = { file, line: first + (source.countsLines ? node.source!.start!.line - 1 : 0) };
      const each = <T>(outcomes: Outcome<T>[], read: (value: T, inner: Context) => void) => {
        for (const { when, value } of outcomes) {
          const both = joined(context.when, when);
          if (both) read(value, { ...context, when: both });
        }
      };
      const enter = (head: string, inner: Context) => {
        const [, atName, params = ""] = /^@([\w-]+)([^]*)$/.exec(head) ?? [];
        const contexts = atName
          ? [underAtRule(inner, atName, params) ?? []].flat()
          : list.comma(head).map((one) => ({ ...inner, selector: nestedSelector(inner.selector, one) }));
        if (isComputed(head)) block.unread.push(head);
        else for (const one of contexts) visit(node as Container<ChildNode>, source, one, depth);
      };

      if (node.type === "rule") each(filled(node.selector, source), enter);
      else if (node.type === "atrule" && node.nodes) each(filled(`@${node.name} ${node.params}`, source), enter);
      else if (node.type === "atrule" && HOLE.test(node.params)) {
        each(source.hole(HOLE.exec(node.params)![1]!), (value, inner) => mixIn(value, place, inner, depth + 1));
      } else if (node.type === "decl") {
        // Placeholders begin with an underscore, which PostCSS strips from a property as an Internet Explorer hack.
        each(
          filled(`${node.raws.before?.endsWith("_") ? "_" : ""}${node.prop}:${node.value}`, source),
          (text, inner) => {
            const [, property = "", value = ""] = /^([^:]*):\s*([^]*?)[\s;]*$/.exec(text) ?? [];
            if (isComputed(property)) block.unread.push(property);
            // A falsy value leaves an invalid declaration, which is Emotion's way to leave one out.
            else if (value) {
              const own = { property, value: value.replace(/\s+/g, " "), isImportant: node.important === true };
              block.declarations.push({ ...inner, ...own, ...place, origin: "emotion", setBy: name });
            }
          },
        );
      }
    }
  }

  function mixIn(value: Value, place: Source["place"], context: Context, depth: number): void {
    if (value.kind === "block") {
      const isWhole = depth === 1 && value.name !== "" && isDeepStrictEqual(context, AT_REST);
      const inner = isWhole ? { ...context, mixin: `${value.scope.file}#${value.name}` } : context;
      readTemplate(value, inner, depth);
    } else if (value.kind !== "literal") block.unread.push(codeOf(value));
    else readCss(textOf(value), { hole: () => [], place, countsLines: false }, context, depth);
  }

  function filled(text: string, source: Source): Outcome<string>[] {
    const fill = (sofar: string, part: string, at: number) =>
      at % 2 === 0 ? always(sofar + part) : chain(source.hole(part), (value) => always(sofar + textOf(value)));
    return text.split(HOLE).reduce((all, part, at) => chain(all, (sofar) => fill(sofar, part, at)), always(""));
  }

  try {
    if (quasi) readTemplate({ quasi, scope }, AT_REST, 0);
    else block.unread.push(`the object style of ${name}`);
  } catch (error) {
    if (!(error instanceof TooManyOutcomes)) throw error;
    block.unread.push(`the many variants of ${name}`);
  }
  return block;
}
