// Finds what became of each JSX element of a file. A migration renames tags, and keeps their order and content.
import type { JSXElement, Node } from "@babel/types";
import { align } from "../../common/align.js";
import { onSides, type Sides } from "../../model/sides.js";
import type { SourceTree } from "../reading/source-tree.js";
import { declaredBy, statementsOf } from "../reading/names.js";
import { nodesIn } from "../script.js";

export interface Tag {
  node: JSXElement;
  parent: Tag | undefined;
  children: Tag[];
  /** The element of the other side. */
  partner?: Tag;
  name: string;
  /** The top-level declaration that contains it. */
  owner: string;
  attributes: string[];
  /** The texts and expressions in it, at any depth. */
  content: string;
}

export function pairElements(trees: Sides<SourceTree>, files: Sides<string>): Sides<Tag[]> {
  const tags = onSides((side) => tagsOf(trees[side], files[side]));
  for (const [before, after] of align(tags.before, tags.after, likeness))
    [before.partner, after.partner] = [after, before];
  return tags;
}

export function tagsOf(tree: SourceTree, file: string): Tag[] {
  const code = ({ start, end }: Node) => tree.read(file)!.slice(start!, end!).replace(/\s+/g, "");
  const tags: Tag[] = [];
  for (const statement of statementsOf(tree, file)) {
    for (const node of nodesIn(statement)) {
      if (node.type !== "JSXElement") continue;
      const { name, attributes } = node.openingElement;
      const parent = tags.findLast((outer) => outer.node.end! >= node.end!);
      const inside = tree.read(file)!.slice(node.openingElement.end!, node.closingElement?.start ?? 0);
      const tag: Tag = {
        node,
        parent,
        children: [],
        name: code(name),
        owner: declaredBy(statement)[0]?.name ?? "",
        attributes: attributes.map(code),
        content: inside.replace(/<\/?[\w.]*(?:=>|[^<>])*>|[\s()]/g, ""),
      };
      parent?.children.push(tag);
      tags.push(tag);
    }
  }
  return tags;
}

function likeness(a: Tag, b: Tag): number {
  const shared = a.attributes.filter((attribute) => b.attributes.includes(attribute)).length;
  // `<CardTitle>` tends to become `className={S.cardTitle}` or `S.title`.
  const classes =
    b.attributes
      .join()
      .toLowerCase()
      .match(/(?<=\bs\.)\w+/g) ?? [];
  const evidence =
    3 * Number(a.name === b.name) +
    2 * shared +
    2 * Number(a.content === b.content && (a.content !== "" || a.children.length === b.children.length)) +
    Number(classes.some((name) => a.name.toLowerCase().endsWith(name))) +
    Number(a.children.length === b.children.length) +
    Number(!a.parent && !b.parent);
  return evidence - (a.owner === b.owner ? 0.5 : 2.5);
}
