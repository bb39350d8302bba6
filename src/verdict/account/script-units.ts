// Reads a script as its top-level statements, and the declarations in its Emotion templates.
import type { Node } from "@babel/types";
import { holds, lineOf, parseScript, uncast } from "../../migration/script.js";
import { readTemplate, styleTemplatesOf, type WrittenDeclaration } from "../../migration/written-styles.js";

/** One top-level statement. Its texts have no white space, and omit the parts that are read separately. */
export interface Unit {
  name: string;
  range: [from: number, to: number];
  isExported: boolean;
  /** False for a re-export, and for a statement that is there for its effect. */
  declaresName: boolean;
  /** The trace that it leaves on a page, by which it can be recognised. */
  tracedBy: "jsx" | "rules" | undefined;
  hasDeclarations: boolean;
  /** Its code, without its CSS declarations. */
  code: string;
  /** Its code, without its JSX. */
  logic: string;
  /** Each JSX element, without the elements inside it. */
  tags: { code: string; range: Unit["range"]; classes: string[] }[];
}

const ONLY_FOR_TYPES = /^(TSInterfaceDeclaration|TSTypeAliasDeclaration|TSDeclareFunction|TSModuleDeclaration)$/;

const rangeOf = (node: Node): Unit["range"] => [lineOf(node), node.loc?.end.line ?? 1];

/** Returns undefined if the script cannot be parsed. */
export function readScript(text: string, path: string) {
  const script = parseScript(text, path);
  const [program] = script?.nodes ?? [];
  if (!script || program?.type !== "Program") return undefined;
  const templates = styleTemplatesOf(script);
  const elements = script.nodes.filter(({ type }) => type === "JSXElement");
  const usesEmotion = script.imports.some(({ source }) => source.startsWith("@emotion/"));

  /** The text of a node, without the given nodes inside it. */
  const without = (outer: Node, holes: Node[]) => {
    let [kept, at] = ["", outer.start!];
    for (const hole of holes.filter((one) => one !== outer && holds(outer, one))) {
      if (hole.start! >= at) [kept, at] = [kept + text.slice(at, hole.start!), hole.end!];
    }
    return (kept + text.slice(at, outer.end!)).replace(/\/\*[^]*?\*\/|(?<=\s)\/\/.*|\s+/g, "");
  };

  const declarations: WrittenDeclaration[] = [];
  const units = program.body.flatMap((statement): Unit[] => {
    const inner = ("declaration" in statement && statement.declaration) || statement;
    if (ONLY_FOR_TYPES.test(inner.type) || (statement.type === "ImportDeclaration" && statement.specifiers.length > 0))
      return [];
    const name = nameOf(inner) ?? text.slice(statement.start!, statement.end!).replace(/\s+/g, " ").slice(0, 40);
    const own = templates.filter((template) => holds(statement, template));
    const styles = own.map((template) => readTemplate(template, text, name));
    const read = own.filter((_, at) => styles[at]).map(({ quasi }) => quasi);
    declarations.push(...styles.flatMap((one) => one?.declarations ?? []));
    const tags = elements.filter((element) => holds(statement, element));
    const code = without(statement, read) + styles.flatMap((one) => one?.others ?? []);
    const isStyled = own.length > 0 || (usesEmotion && /^[^(]*=styled[.(]/.test(code));
    // Another source for the same name is a change too, as when a library's component replaces the app's own.
    const words = new Set(text.slice(statement.start!, statement.end!).match(/[\w$]+/g));
    const sources = script.imports.filter(({ names }) => !isStyled && names.some((one) => words.has(one)));
    return [
      {
        name,
        range: rangeOf(statement),
        isExported: statement.type.startsWith("Export"),
        declaresName: nameOf(inner) !== undefined,
        tracedBy: tags.length > 0 ? "jsx" : isStyled ? "rules" : undefined,
        hasDeclarations: styles.some((one) => one?.declarations.length),
        code: code + sources.map(({ source }) => source).sort(),
        logic: without(statement, tags),
        tags: tags.map((tag) => ({
          code: without(tag, tags),
          range: [lineOf(tag), lineOf(tag)],
          classes: classesOf(tag),
        })),
      },
    ];
  });
  return { declarations, units };
}

/** The classes that a tag's `className` always has. */
function classesOf(tag: Node): string[] {
  const attributes = tag.type === "JSXElement" ? tag.openingElement.attributes : [];
  const written = attributes.find((one) => one.type === "JSXAttribute" && one.name.name === "className");
  const value = written?.type === "JSXAttribute" && written.value ? uncast(written.value) : undefined;
  const first = value?.type === "CallExpression" ? value.arguments[0] : value;
  const text =
    first?.type === "TemplateLiteral"
      ? first.quasis[0]!.value.raw.replace(/\S*$/, "")
      : first?.type === "StringLiteral"
        ? first.value
        : "";
  return text.split(/\s+/).filter(Boolean);
}

function nameOf(node: Node): string | undefined {
  const id = node.type === "VariableDeclaration" ? node.declarations[0]?.id : "id" in node ? node.id : undefined;
  return id?.type === "Identifier" ? id.name : undefined;
}
