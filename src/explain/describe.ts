// Names an element so that a developer can find it: in the code by its component, and on the page by its text.
import { printable } from "../common/text.js";
import type { Site } from "./observation.js";
import { findWithin, isPseudo, isText, lineage, type TreeNode } from "./tree.js";

const LONGEST_LABEL = 40;

/** @param near The file known to be at fault. If several components make the element, it selects one. */
function siteOf(node: TreeNode, near: string | undefined): Site | undefined {
  const named = [...lineage(node)].find(({ sites }) => sites.length > 0)?.sites.filter(({ owner }) => owner) ?? [];
  const stemOf = (file: string | null | undefined) => file?.replace(/\.[^/]*$/, "");
  return (
    named.find(({ file }) => file && stemOf(file) === stemOf(near)) ?? named.find((site) => site.styled) ?? named[0]
  );
}

export function componentOf(node: TreeNode, near?: string): string | undefined {
  return siteOf(node, near)?.owner;
}

/** Such as `CollectionHeader` or `h3 "Revenue" in DashCard`. Where the page names no components, `h3 "Revenue"`. */
export function describe(node: TreeNode, near?: string): string {
  if (isPseudo(node)) return `${describe(node.parent!, near)} ${node.tag}`;
  const element = isText(node) ? node.parent! : node;
  if (element.tag === "html" || element.tag === "body") return isText(node) ? byContent(node) : element.tag;
  const site = siteOf(element, near);
  if (!site?.owner) return byContent(node);
  const label = labelOf(node);
  const named = (name: string) => printable(label ? `${name} ${quoted(label)}` : name);
  const isOwn = element.sites.includes(site);
  return isOwn && site.isRoot ? named(site.owner) : `${named((isOwn && site.styled) || element.tag)} in ${site.owner}`;
}

function labelOf(node: TreeNode): string | undefined {
  return node.text ?? (node.children.find(isText)?.text || node.attributes?.["aria-label"] || node.attributes?.alt);
}

function byContent(node: TreeNode): string {
  const { tag } = isText(node) ? node.parent! : node;
  const [own, testId] = [labelOf(node), node.attributes?.["data-testid"]];
  if (own) return `${tag} ${quoted(own)}`;
  if (testId) return printable(`${tag}[data-testid=${testId}]`);
  const inner = findWithin(node, isText)?.text;
  if (inner) return `${tag} ${quoted(inner)}`;
  const named = [...lineage(node.parent)].find(
    (outer) => outer.attributes?.["data-testid"] || outer.attributes?.["aria-label"] || findWithin(outer, isText),
  );
  return named && named.tag !== "body" ? `${tag} in ${byContent(named)}` : tag;
}

function quoted(text: string): string {
  const letters = Array.from(printable(text));
  return `"${letters.slice(0, LONGEST_LABEL).join("")}${letters.length > LONGEST_LABEL ? "…" : ""}"`;
}
