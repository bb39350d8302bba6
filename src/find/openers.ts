// Finds the controls of a page that may open a menu, a tab, a disclosure or a dialog, even without `aria-haspopup`.
import { groupBy } from "../common/grouping.js";
import { printable } from "../common/text.js";
import type { Observation } from "../explain/observation.js";
import { findWithin, isElement, isText, lineage, treeOf, type TreeNode } from "../explain/tree.js";
import type { Click } from "../model/search.js";
import { type Lead, wordsIn } from "./leads.js";

export interface Opener {
  click: Click;
  node: TreeNode;
}

const OPENING_ROLE = /^(button|tab|menuitem\w*|combobox|treeitem|option|radio|switch|checkbox)$/;
/** The rows of a list all have the same menu. */
const MOST_ALIKE = 2;
const LONGEST_LABEL = 60;

/** An element that is only transparent can be clicked, and many controls show only under the pointer. */
const isVisible = ({ box, style }: TreeNode) => box.width > 0 && box.height > 0 && style.visibility === undefined;

function isControl(node: TreeNode): boolean {
  const { tag, attributes = {}, style, parent } = node;
  if (!isElement(node) || node.inSvg || !isVisible(node) || "disabled" in attributes || "download" in attributes)
    return false;
  const announces =
    "aria-haspopup" in attributes || "aria-expanded" in attributes || OPENING_ROLE.test(attributes.role ?? "");
  // A link leads to another page, which is a candidate of its own.
  if ([...lineage(node)].some((one) => one.tag === "a" && "href" in one.attributes!))
    return announces || tag === "button";
  return (
    announces ||
    tag === "button" ||
    tag === "summary" ||
    (style.cursor === "pointer" && parent?.style.cursor !== "pointer")
  );
}

/** Lists selectors for a node, the most stable first. */
function namesOf(node: TreeNode): { selector: string; label: string }[] {
  const byAttribute = ["aria-label", "data-testid"].flatMap((name) => {
    const label = node.attributes?.[name];
    return label ? { selector: `[${name}=${JSON.stringify(label)}]`, label } : [];
  });
  const text = node.children.find(isText)?.text;
  return [
    ...(text && text.length <= LONGEST_LABEL ? [{ selector: `:text-is(${JSON.stringify(text)})`, label: text }] : []),
    ...byAttribute,
  ];
}

export function openersOf(observation: Observation): Opener[] {
  const visible = treeOf(observation).filter((node) => isElement(node) && isVisible(node));
  const named = groupBy(
    visible.flatMap((node) => namesOf(node).map((name) => ({ ...name, node }))),
    ({ selector }) => selector,
  );
  const openers = visible.filter(isControl).flatMap((node): Opener[] => {
    // The text of a control, or the label of its icon, lies inside it, and a click there does as well.
    const hasText = (one: TreeNode) => isVisible(one) && one.children.some(isText) && namesOf(one).length > 0;
    const inner = node.attributes?.["aria-label"]
      ? node
      : (findWithin(node, hasText) ?? findWithin(node, (one) => isVisible(one) && namesOf(one).length > 0));
    const [name] = inner ? namesOf(inner) : [];
    if (name) {
      const index = named.get(name.selector)?.findIndex((one) => one.node === inner) ?? 0;
      return [{ node, click: { selector: name.selector, index, label: printable(name.label) } }];
    }
    const index = visible.filter(({ tag }) => tag === node.tag).indexOf(node);
    return node.tag === "button" ? [{ node, click: { selector: "button", index, label: `button ${index + 1}` } }] : [];
  });
  const alike = groupBy(
    openers,
    ({ click, node }) => `${click.selector} ${node.sites.map(({ file, line }) => `${file}:${line}`)}`,
  );
  const distinct = [...alike.values()].flatMap((group) =>
    group[0].click.selector === "button" && group[0].node.sites.length === 0 ? group : group.slice(0, MOST_ALIKE),
  );
  return [...groupBy(distinct, ({ click }) => `${click.selector} ${click.index}`).values()].map(([first]) => first);
}

/**
 * Ranks a control: lower if a near importer of the target rendered it, or if it is named like the target. Returns
 * undefined if no importer rendered it.
 */
export function distanceOfOpener(
  { node, click }: Opener,
  observation: Observation,
  { importers, byName, words }: Lead,
): number | undefined {
  const distances = [...lineage(node)].flatMap((one, climbed) =>
    [...one.sites, ...(one.mounts ?? []).flatMap((at) => observation.sites[at] ?? [])].flatMap(({ file, owner }) => {
      const distance = file ? importers.get(file) : byName.get(owner?.toLowerCase() ?? "");
      return distance === undefined ? [] : distance + Math.min(climbed, 10) * 0.2;
    }),
  );
  if (distances.length === 0) return undefined;
  const announces = "aria-haspopup" in node.attributes! || /^(tab|combobox)$/.test(node.attributes!.role ?? "");
  return (
    Math.min(...distances) -
    0.5 * Number(announces) -
    1.5 * Number(wordsIn(click.label).some((word) => words.has(word)))
  );
}
