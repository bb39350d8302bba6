// Finds the styled components of some files, and every place that names one of them.
import { posix } from "node:path";
import type { JSXElement, Node, Statement } from "@babel/types";
import { distinct, groupBy } from "../common/grouping.js";
import { evaluate } from "../migration/reading/evaluate.js";
import { styledBase } from "../migration/reading/helpers.js";
import { declaredBy, moduleScope } from "../migration/reading/names.js";
import type { SourceTree } from "../migration/reading/source-tree.js";
import type { StyledValue } from "../migration/reading/values.js";
import type { Repository } from "../migration/repository.js";
import { holds, importedName, isScript, lineOf, type Script, statementsIn, uncast } from "../migration/script.js";
import { importsIn, mentionsOf, parentOf } from "./syntax.js";

export interface Use {
  file: string;
  element: JSXElement;
}

export interface Component {
  /** `file#name` */
  id: string;
  name: string;
  file: string;
  line: number;
  statement: Statement;
  value: StyledValue;
  uses: Use[];
  /** The components that are `styled(this one)`. */
  extenders: Component[];
  /** The components that have this one in a selector. */
  selectors: Component[];
  /** Why the component cannot be converted, regardless of its styles. */
  obstacle: string | undefined;
}

/** Lists the scripts that mention a file in any way, which includes its importers. */
export type Neighbours = (file: string) => string[];

const stemOf = (file: string) => posix.basename(file.replace(/(\/index)?\.\w+$/, ""));

export async function findNeighbours(files: string[], repository: Repository, tree: SourceTree): Promise<Neighbours> {
  const endingsOf = (file: string) => [
    ...['"', "'", "`", ".js", ".ts", "/index", '/"'].map((after) => `/${stemOf(file)}${after}`),
    ...(/\/index\.\w+$/.test(file) ? ['"."', "'.'", '".."', "'..'", '"./"', "./index"] : []),
  ];
  const found = (await repository.search(distinct(files.flatMap(endingsOf)))).filter(
    (path) => isScript(path) || /\.(mdx|vue|svelte|astro)$/.test(path),
  );
  const byFile = groupBy(
    found.flatMap((path) =>
      Array.from(tree.read(path)?.matchAll(/["'`]([.\w@~#][^"'`\s]*)["'`]/g) ?? [], ([, source]) => ({
        path,
        file: /^\.|\//.test(source!) ? tree.resolve(path, source!) : undefined,
      })),
    ),
    ({ file }) => file,
  );
  return (file) => distinct((byFile.get(file) ?? []).map(({ path }) => path));
}

export function componentsIn(file: string, tree: SourceTree): Component[] {
  const script = tree.scriptAt(file);
  const imported = script?.imports.find(({ source }) => source === "@emotion/styled")?.alias;
  const isStyled = (node: Node) => node.type === "Identifier" && node.name === imported;
  return (imported ? script!.nodes : []).flatMap((node): Component[] => {
    const tag = node.type === "TaggedTemplateExpression" ? node.tag : node.type === "CallExpression" && node.callee;
    if (!tag || styledBase(uncast(tag), isStyled) === undefined) return [];
    const statement = statementsIn(script!).find((one) => holds(one, node))!;
    const [first, ...others] = declaredBy(statement);
    const isPlain = first !== undefined && uncast(first.node) === node && others.length === 0;
    const name = first?.name ?? "A component";
    const id = isPlain ? `${file}#${name}` : `${file}:${node.start}`;
    const value = evaluate(node, moduleScope(tree, file), name)[0]!.value as StyledValue;
    const obstacle = isPlain ? undefined : "is defined inside another expression or function";
    const links = { uses: [], extenders: [], selectors: [] };
    return [{ id, name, file, line: lineOf(node), statement, value, obstacle, ...links }];
  });
}

/** Fills in the uses, extenders, selectors and obstacles. */
export function linkComponents(components: Component[], tree: SourceTree, neighbours: Neighbours): void {
  const byFile = groupBy(components, ({ file }) => file);
  for (const component of components.filter(({ obstacle }) => !obstacle)) {
    const block = (reason: string) => void (component.obstacle ??= reason);
    const isExported = component.statement.type === "ExportNamedDeclaration";
    for (const file of distinct([component.file, ...(isExported ? neighbours(component.file) : [])])) {
      const script = tree.scriptAt(file);
      const locals = file === component.file ? [component.name] : script && localNames(component, file, script, tree);
      if (typeof locals === "string" || !locals) block(locals ?? `is named by ${file}, which cannot be parsed`);
      else {
        for (const node of locals.flatMap((name) => mentionsOf(script!, name))) {
          const around = byFile.get(file)?.find(({ statement }) => holds(statement, node));
          if (!link(component, file, script!, node, around)) block(`is used as a value in ${file}:${lineOf(node)}`);
        }
      }
    }
    // An export of any other file may be there for code outside the checkout.
    const isUnused = component.uses.length + component.extenders.length === 0;
    if (isUnused && (component.selectors.length > 0 || !component.file.includes(".styled.")))
      block("is rendered by nothing in the checkout");
  }
}

/** What a file calls the component, or else why that cannot be told. */
function localNames({ file: own, name }: Component, file: string, script: Script, tree: SourceTree): string[] | string {
  const isOwn = (source: string) => tree.resolve(file, source) === own;
  const specifiers = importsIn(script).flatMap(({ source, specifiers: all }) => (isOwn(source.value) ? all : []));
  if (specifiers.some((one) => importedName(one) === "*")) return `is imported with * by ${file}`;
  for (const node of script.nodes) {
    if (node.type !== "StringLiteral" || !node.value.includes("/") || !isOwn(node.value)) continue;
    const parent = parentOf(script, node)!;
    if (parent.type === "ImportDeclaration") continue;
    if (parent.type === "ExportAllDeclaration") return `is exported again by ${file}`;
    if (parent.type !== "ExportNamedDeclaration")
      return `is in a file that ${file}:${lineOf(node)} loads, mocks or lists`;
    if (parent.specifiers.some((one) => one.type !== "ExportSpecifier" || one.local.name === name))
      return `is exported again by ${file}`;
  }
  return specifiers.filter((one) => importedName(one) === name).map(({ local }) => local.name);
}

/** Returns false for a mention that the conversion cannot replace. */
function link(component: Component, file: string, script: Script, node: Node, around: Component | undefined): boolean {
  const parent = parentOf(script, node)!;
  if (parent.type === "ImportSpecifier") return true;
  if (around === component) return parent.type === "VariableDeclarator";
  if (parent.type === "JSXOpeningElement")
    component.uses.push({ file, element: parentOf(script, parent) as JSXElement });
  else if (around?.value.base === node) component.extenders.push(around);
  else if (around && parent.type === "TemplateLiteral") component.selectors.push(around);
  else return false;
  return true;
}

export function filesImportedBy(file: string, tree: SourceTree): string[] {
  return tree.scriptAt(file)?.imports.flatMap(({ source }) => tree.resolve(file, source) ?? []) ?? [];
}
