import { parse, type ParserPlugin } from "@babel/parser";
import type { ImportDeclaration, Node, Statement } from "@babel/types";
import { SCRIPT } from "../common/file-kinds.js";

export interface Import {
  source: string;
  line: number;
  /** The local names that it binds. */
  names: string[];
  /** The local name of the module's default export, or of the module as a whole. */
  alias: string | undefined;
}

export interface Script {
  /** Every node of the syntax tree, in source order. */
  nodes: Node[];
  /** Re-exports, `import()` and `require()` included. */
  imports: Import[];
}

export function isScript(path: string): boolean {
  return SCRIPT.test(path);
}

export function parseScript(text: string, path: string): Script | undefined {
  // In a .ts file, `<T>value` is a cast.
  const plugins: ParserPlugin[] = /\.[cm]?ts$/.test(path) ? ["typescript"] : ["typescript", "jsx"];
  try {
    const { program } = parse(text, {
      sourceType: "module",
      errorRecovery: true,
      attachComment: false,
      createImportExpressions: true,
      plugins: [...plugins, "decorators-legacy"],
    });
    const nodes = nodesIn(program);
    return { nodes, imports: nodes.flatMap(importsOf) };
  } catch {
    return undefined;
  }
}

export function lineOf(node: Node): number {
  return node.loc?.start.line ?? 1;
}

export function isMantine({ source }: { source: string }): boolean {
  return /^(@mantine\/|metabase\/ui($|\/))/.test(source);
}

/** The expression inside any casts. */
export function uncast(node: Node): Node {
  const wraps = /^(TS(As|Satisfies|NonNull|Instantiation)Expression|JSXExpressionContainer)$/.test(node.type);
  return wraps && "expression" in node ? uncast(node.expression as Node) : node;
}

/** The text of an identifier or string that names a property. */
export function keyName(key: Node, computed: boolean): string | undefined {
  if (key.type === "StringLiteral") return key.value;
  return key.type === "Identifier" && !computed ? key.name : undefined;
}

/** The argument of Mantine's `rem(12)`, which takes px. */
export function remArgument(node: Node): Node | undefined {
  const isRem = node.type === "CallExpression" && node.callee.type === "Identifier" && node.callee.name === "rem";
  return isRem ? node.arguments[0] : undefined;
}

/** The node and all that it holds, in source order. */
export function nodesIn(node: Node | undefined): Node[] {
  const nodes: Node[] = [];
  collect(node, nodes);
  return nodes;
}

function collect(value: unknown, nodes: Node[]): void {
  if (Array.isArray(value)) {
    for (const item of value) collect(item, nodes);
  } else if (typeof value === "object" && value !== null && "type" in value) {
    nodes.push(value as Node);
    collect(Object.values(value), nodes);
  }
}

function importsOf(node: Node): Import[] {
  const isRequire =
    node.type === "CallExpression" && node.callee.type === "Identifier" && node.callee.name === "require";
  const source = isRequire ? node.arguments[0] : "source" in node ? node.source : undefined;
  if (source?.type !== "StringLiteral") return [];
  const specifiers = node.type === "ImportDeclaration" ? node.specifiers : [];
  return [
    {
      source: source.value,
      line: lineOf(node),
      names: specifiers.map(({ local }) => local.name),
      alias: specifiers.find(({ type }) => type !== "ImportSpecifier")?.local.name,
    },
  ];
}

export function statementsIn({ nodes: [program] }: Script): Statement[] {
  return program?.type === "Program" ? program.body : [];
}

export function importedName(specifier: ImportDeclaration["specifiers"][number]): string {
  if (specifier.type === "ImportSpecifier") return keyName(specifier.imported, false)!;
  return specifier.type === "ImportDefaultSpecifier" ? "default" : "*";
}

export const holds = (outer: Node, inner: Node) => outer.start! <= inner.start! && outer.end! >= inner.end!;
