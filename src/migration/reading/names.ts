// What the names of a script stand for.
import type { Node, Statement } from "@babel/types";
import { importedName, isMantine, keyName, statementsIn } from "../script.js";
import type { SourceTree } from "./source-tree.js";
import type { Scope } from "./values.js";

/** Where a top-level name comes from. */
export type Origin =
  | { kind: "node"; node: Node; file: string; name: string }
  | { kind: "css-module"; file: string }
  | { kind: "library"; source: string; name: string };

/** Metabase's colour helpers compute with a palette, so they are known by name like a library's. */
const COLOUR_HELPERS = /^metabase\/.*\bcolors\b/;
const DEEPEST_REEXPORT = 8;

export const moduleScope = (tree: SourceTree, file: string): Scope => ({ tree, file, locals: new Map() });

export function statementsOf(tree: SourceTree, file: string): Statement[] {
  const script = tree.scriptAt(file);
  return script ? statementsIn(script) : [];
}

/** The constants and functions that a statement declares, each with its value. */
export function declaredBy(statement: Node): { name: string; node: Node }[] {
  const inner = ("declaration" in statement && statement.declaration) || statement;
  if (inner.type === "FunctionDeclaration") return inner.id ? [{ name: inner.id.name, node: inner }] : [];
  if (inner.type !== "VariableDeclaration" || inner.kind !== "const") return [];
  return inner.declarations.flatMap(({ id, init }) =>
    id.type === "Identifier" && init ? [{ name: id.name, node: init }] : [],
  );
}

export function originOf(tree: SourceTree, file: string, name: string, depth = 0): Origin | undefined {
  for (const statement of statementsOf(tree, file)) {
    const own = declaredBy(statement).find((one) => one.name === name);
    if (own) return { kind: "node", ...own, file };
    if (statement.type !== "ImportDeclaration") continue;
    const specifier = statement.specifiers.find(({ local }) => local.name === name);
    if (!specifier) continue;
    return importOf(tree, file, statement.source.value, importedName(specifier), depth);
  }
  return undefined;
}

export function importOf(tree: SourceTree, importer: string, source: string, name: string, depth = 0): Origin {
  const file = isMantine({ source }) || COLOUR_HELPERS.test(source) ? undefined : tree.resolve(importer, source);
  if (file?.endsWith(".css")) return { kind: "css-module", file };
  return (file && exportOf(tree, file, name, depth + 1)) || { kind: "library", source, name };
}

function exportOf(tree: SourceTree, file: string, name: string, depth: number): Origin | undefined {
  if (depth > DEEPEST_REEXPORT) return undefined;
  const statements = statementsOf(tree, file);
  for (const statement of statements) {
    if (statement.type === "ExportDefaultDeclaration" && name === "default") {
      return { kind: "node", node: statement.declaration, file, name };
    }
    if (statement.type !== "ExportNamedDeclaration") continue;
    if (declaredBy(statement).some((one) => one.name === name)) return originOf(tree, file, name, depth);
    const specifier = statement.specifiers.find(({ exported }) => keyName(exported, false) === name);
    if (specifier?.type !== "ExportSpecifier") continue;
    return statement.source
      ? importOf(tree, file, statement.source.value, specifier.local.name, depth)
      : originOf(tree, file, specifier.local.name, depth);
  }
  for (const statement of statements) {
    const other = statement.type === "ExportAllDeclaration" && tree.resolve(file, statement.source.value);
    const found = other && exportOf(tree, other, name, depth + 1);
    if (found) return found;
  }
  return undefined;
}
