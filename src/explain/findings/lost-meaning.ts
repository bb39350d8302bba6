// Finds elements that lost their role for a screen reader or a keyboard.
import type { FileChange } from "../../model/file-change.js";
import type { Source } from "../../model/report.js";
import { matches } from "../cascade/selectors.js";
import type { Matching } from "../match/match-nodes.js";
import type { Observation } from "../observation.js";
import { servedFrom } from "../served-rules.js";
import { findWithin, isElement, lineage, type TreeNode } from "../tree.js";

const SELF_NAMED = ["button", "main", "dialog", "form", "table", "label", "article", "header", "footer"];
const ROLES: Record<string, string> = {
  ...Object.fromEntries(SELF_NAMED.map((tag) => [tag, tag])),
  nav: "navigation",
  aside: "complementary",
  ul: "list",
  ol: "list",
  li: "listitem",
  th: "columnheader",
  select: "combobox",
  textarea: "textbox",
  fieldset: "group",
  hr: "separator",
};

export interface LostMeaning {
  /** On the "before" side. */
  node: TreeNode;
  /** The element that replaced it. */
  successor: TreeNode;
  /** Such as "is no longer a level 2 heading". */
  loss: string;
}

function meaningsOf({ tag, attributes = {} }: TreeNode): string[] {
  const isLink = tag === "a" && "href" in attributes;
  const level = attributes["aria-level"] ?? /^h([1-6])$/.exec(tag)?.[1];
  const role =
    attributes.role ||
    (/^h[1-6]$/.test(tag) ? "heading" : isLink ? "link" : Object.hasOwn(ROLES, tag) ? ROLES[tag] : undefined);
  const takesFocus = isLink || ["button", "input", "select", "textarea", "summary"].includes(tag);
  const isFocusable =
    !("disabled" in attributes) && ("tabindex" in attributes ? Number(attributes.tabindex) >= 0 : takesFocus);
  return [
    ...(role === "heading" ? [`is no longer a level ${level ?? 2} heading`] : []),
    ...(role && !/^(heading|none|presentation|generic)$/.test(role) ? [`no longer has the role ${role}`] : []),
    ...(isFocusable ? ["can no longer be reached with the keyboard"] : []),
  ];
}

/** A role may move to a wrapper or a child. It is lost only if no element around the same content has it. */
export function lostMeanings({ trees, partner }: Matching): LostMeaning[] {
  return trees.before.flatMap((node) => {
    const meanings = isElement(node) && node.shown ? meaningsOf(node) : [];
    const content = meanings.length > 0 && findWithin(node, (one) => one.children.length === 0 && partner.has(one));
    const kept = content && partner.get(content);
    if (!kept) return [];
    const now = [...lineage(kept), ...lineage(partner.get(node))].filter(isElement).flatMap(meaningsOf);
    const lost = meanings.filter((meaning) => !now.includes(meaning));
    return lost.length > 0 ? { node, successor: partner.get(node) ?? kept, loss: lost.join(", and ") } : [];
  });
}

/**
 * Finds the line that sets an element's tag. It tries edited JSX, then the edited line above its styled rules, then any
 * JSX.
 */
export function sourceOfTag(node: TreeNode, after: Observation, changes: readonly FileChange[]): Source | null {
  const sites = [...lineage(node)].flatMap((one) => one.sites);
  const [nearest] = sites.flatMap(({ file, line }) => (file ? { file, line } : []));
  if (changes.some(({ path }) => path === nearest?.file)) return nearest ?? null;
  for (const change of changes) {
    const own = servedFrom(after, change.path).find(({ rule }) =>
      rule.selectors.some((one) => matches(one, node, "none")),
    );
    const above = (change.after ?? "").split("\n").slice(0, own?.declaration.line ?? 0);
    const start = above.findLastIndex((text) => /\bstyled[.(]/.test(text));
    if (start >= 0 && !change.before?.includes(above[start]!)) return { file: change.path, line: start + 1 };
  }
  return nearest ?? null;
}
