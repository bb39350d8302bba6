// Questions about a script's syntax tree that several steps ask.
import type { ImportDeclaration, JSXAttribute, JSXElement, Node } from "@babel/types";
import { groupBy } from "../common/grouping.js";
import { type Script, statementsIn } from "../migration/script.js";

interface Links {
  parents: Map<Node, Node>;
  /** The identifiers that stand for a variable or a type, or declare one, by name. */
  mentions: Map<string, Node[]>;
}

const known = new WeakMap<Script, Links>();

function linksOf(script: Script): Links {
  if (!known.has(script)) {
    const parents = new Map<Node, Node>();
    for (const node of script.nodes) {
      for (const child of Object.values(node).flat()) if (child?.type) parents.set(child, node);
    }
    const nameOf = (node: Node) =>
      (node.type === "Identifier" || node.type === "JSXIdentifier") && !isLabel(node, parents.get(node)!)
        ? node.name
        : undefined;
    known.set(script, { parents, mentions: groupBy(script.nodes, nameOf) });
  }
  return known.get(script)!;
}

/** Whether an identifier is a key, a member or an attribute, and so not a variable. */
function isLabel(node: Node, parent: Node): boolean {
  const has = (key: string) => (parent as unknown as Record<string, unknown>)[key] === node;
  if (parent.type === "JSXAttribute" || parent.type === "JSXClosingElement") return true;
  if (parent.type === "TSQualifiedName") return has("right");
  if (parent.type === "ImportSpecifier") return !has("local");
  if (parent.type === "ExportSpecifier") return !has("local");
  return (has("key") || has("property")) && !("computed" in parent && parent.computed);
}

export const parentOf = (script: Script, node: Node) => linksOf(script).parents.get(node);

export const mentionsOf = (script: Script, name: string) => linksOf(script).mentions.get(name) ?? [];

/** The nearest first. */
export function ancestorsOf(script: Script, node: Node): Node[] {
  const parent = parentOf(script, node);
  return parent ? [parent, ...ancestorsOf(script, parent)] : [];
}

export function importsIn(script: Script): ImportDeclaration[] {
  return statementsIn(script).filter((statement) => statement.type === "ImportDeclaration");
}

export const textOfNode = (text: string, { start, end }: Node) => text.slice(start!, end!);

export function attributesOf({ openingElement }: JSXElement): Map<string, JSXAttribute> {
  return new Map(
    openingElement.attributes.flatMap((attribute) =>
      attribute.type === "JSXAttribute" && attribute.name.type === "JSXIdentifier"
        ? [[attribute.name.name, attribute]]
        : [],
    ),
  );
}

/** Where a statement begins, counting the comments that stand directly above it. */
export function startWithComments(text: string, script: Script, statement: Node): number {
  const previousEnd = statementsIn(script).findLast(({ end }) => end! <= statement.start!)?.end ?? 0;
  const gap = text.slice(previousEnd, statement.start!);
  const attached = /(?<=^|\n)(?:[ \t]*(?:\/\/.*|\/\*(?:(?!\*\/)[^])*\*\/[ \t]*)\r?\n)*[ \t]*$/g;
  // A comment on the same line as the previous statement belongs to that statement.
  attached.lastIndex = previousEnd > 0 ? 1 : 0;
  return previousEnd + (attached.exec(gap)?.index ?? gap.length);
}
