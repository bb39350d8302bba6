// Reads the declarations that a source file writes: in a stylesheet, a component's <style>, or Emotion's templates.
import type { Node, TaggedTemplateExpression, TemplateLiteral } from "@babel/types";
import { type ChildNode, type Container, parse, type Root } from "postcss";
import { digestOf } from "../common/digest.js";
import { lineOf, type Script } from "./script.js";

export interface WrittenDeclaration {
  /** Everything that encloses it: its component, at-rules and selectors. */
  context: string;
  property: string;
  value: string;
  line: number;
  /** Whether the build or a script fills in part of its value. */
  isComputed: boolean;
}

export interface WrittenStyles {
  declarations: WrittenDeclaration[];
  /** Everything that is not a plain declaration, such as a mixin, a Sass variable or a step of an animation. */
  others: string[];
}

const NOT_FOR_ELEMENTS = /^(-\w+-)?(keyframes|font-face|property|page|counter-style|view-transition)$/;
const PLACEHOLDER = /__js(\w{8})__/g;

/** Returns undefined if the text cannot be parsed. */
export function readStylesheet(text: string, firstLine = 1, owner = ""): WrittenStyles | undefined {
  const found: WrittenStyles = { declarations: [], others: [] };
  const squeeze = (part: string) => part.replace(/\s+/g, " ").trim();
  function visit(container: Container<ChildNode>, context: string[]): void {
    for (const node of container.nodes ?? []) {
      const line = firstLine + (node.source?.start?.line ?? 1) - 1;
      const other = () => found.others.push(squeeze([...context, String(node)].join(" ")));
      if (node.type === "rule") visit(node, [...context, squeeze(node.selector)]);
      else if (node.type === "atrule" && node.nodes && !NOT_FOR_ELEMENTS.test(node.name)) {
        visit(node, [...context, squeeze(`@${node.name} ${node.params}`)]);
      } else if (node.type === "decl" && /^-{0,2}[a-z][\w-]*$/i.test(node.prop) && node.prop !== "composes") {
        const value = squeeze(node.value) + (node.important ? " !important" : "");
        const property = node.prop.startsWith("--") ? node.prop : node.prop.toLowerCase();
        found.declarations.push({
          context: context.join(" > "),
          property,
          value,
          line,
          isComputed: /__js|[$@]/.test(value),
        });
      } else if (node.type !== "comment") other();
    }
  }
  const root = parseCss(text);
  if (root) visit(root, [owner]);
  return root && found;
}

/** It also takes the `//` comments of Sass and Emotion. Returns undefined if the text cannot be parsed. */
export function parseCss(text: string): Root | undefined {
  try {
    // Without `map: false`, postcss reads any file that a sourceMappingURL comment names.
    return parse(text.replace(/(^|[\s;{}])\/\/.*$/gm, "$1"), { map: false });
  } catch {
    return undefined;
  }
}

/** The `<style>` blocks of a Vue, Svelte or HTML file, with all else blanked out so that lines keep their numbers. */
export function styleBlocksOf(markup: string): { styles: string; rest: string } {
  const parts = markup.split(/(?<=<style\b[^>]*>)([^]*?)(?=<\/style>)/);
  return {
    styles: parts.map((part, at) => (at % 2 === 1 ? part : part.replace(/[^\n]/g, ""))).join(""),
    rest: parts.filter((_, at) => at % 2 === 0).join(""),
  };
}

/** The templates of `styled` and `css`, in a file that takes those from Emotion or styled-components. */
export function styleTemplatesOf({ nodes, imports }: Script): TaggedTemplateExpression[] {
  const names = imports.flatMap(({ source, names: bound }) =>
    /^(@emotion\/|styled-components)/.test(source) ? bound : [],
  );
  const rootOf = (tag: Node): Node =>
    tag.type === "MemberExpression" ? rootOf(tag.object) : tag.type === "CallExpression" ? rootOf(tag.callee) : tag;
  return nodes.filter((node): node is TaggedTemplateExpression => {
    const root = node.type === "TaggedTemplateExpression" && rootOf(node.tag);
    return !!root && root.type === "Identifier" && root.name !== "keyframes" && names.includes(root.name);
  });
}

/**
 * A template as CSS that can be parsed, with its lines in place. Each expression becomes the word that `wordFor` gives
 * for its index, or `@mixin word;` where it stands for whole declarations.
 */
export function templateAsCss({ quasis }: TemplateLiteral, wordFor: (index: number) => string): string {
  let css = "";
  for (const [at, { value, loc }] of quasis.entries()) {
    css += value.raw;
    const next = quasis[at + 1];
    if (!next) break;
    const isStatement =
      /(^|[;{}]|\*\/|\s\/\/.*\n)\s*$/.test(css) &&
      /^[ \t]*(;|\r?\n(?!\s*\{)|$|(?<=\s)[\w-]+:[^{;]*;)/.test(next.value.raw);
    css += (isStatement ? `@mixin ${wordFor(at)};` : wordFor(at)) + "\n".repeat(lineOf(next) - loc!.end.line);
  }
  return css;
}

/** @param owner A name that distinguishes the template from others in its file. */
export function readTemplate({ quasi }: TaggedTemplateExpression, source: string, owner: string) {
  const written = new Map<string, string>();
  const css = templateAsCss(quasi, (at) => {
    const code = source.slice(quasi.quasis[at]!.end!, quasi.quasis[at + 1]!.start!);
    // A nested template is read separately, so leave it out of the id.
    const id = digestOf(code.replace(/`[^]*`/, "").replace(/\s+/g, "")).slice(0, 8);
    written.set(id, code.replace(/\s+/g, " "));
    return `__js${id}__`;
  });
  const styles = readStylesheet(css, lineOf(quasi), owner);
  const restore = (text: string) => text.replace(PLACEHOLDER, (_, id: string) => written.get(id) ?? "");
  return (
    styles && { ...styles, declarations: styles.declarations.map((one) => ({ ...one, value: restore(one.value) })) }
  );
}
