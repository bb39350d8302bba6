import { MARKS } from "./protocol.js";
import { allRoots, selectAll } from "./roots.js";

const FOCUSABLE =
  ':is(a[href], button, input, select, textarea, summary, [tabindex], [contenteditable="true"]):not(:disabled)';
const CLICKABLE = 'label, tr, [role="button"], [role="link"], [role="menuitem"], [role="option"], [role="tab"]';

function parentOf(element: Element): Element | null {
  return element.parentNode instanceof ShadowRoot ? element.parentNode.host : element.parentElement;
}

function withAncestors(elements: Element[]): Set<Element> {
  const all = new Set(elements);
  for (const element of all) {
    const parent = parentOf(element);
    if (parent) all.add(parent);
  }
  return all;
}

/** Marks what a pointer or the keyboard can reach. As with a real pointer, an element's ancestors are hovered with it. */
export function markInteractive(): boolean {
  const roots = allRoots();
  const shown = selectAll(roots, "*").filter((element) => element.getClientRects().length > 0);
  const hasPointer = (element: Element | null) => element !== null && getComputedStyle(element).cursor === "pointer";
  const focusable = shown.filter((element) => element.matches(FOCUSABLE));
  const clickable = shown.filter(
    (element) =>
      element instanceof HTMLElement &&
      (element.matches(CLICKABLE) || (hasPointer(element) && !hasPointer(parentOf(element)))),
  );
  const marked = {
    [MARKS.hover]: withAncestors([...focusable, ...clickable]),
    [MARKS.focus]: new Set(focusable),
    [MARKS.within]: withAncestors(focusable),
  };
  let hasChanged = false;
  for (const [mark, wanted] of Object.entries(marked)) {
    for (const element of new Set([...wanted, ...selectAll(roots, `[${mark}]`)])) {
      if (element.hasAttribute(mark) === wanted.has(element)) continue;
      element.toggleAttribute(mark);
      hasChanged = true;
    }
  }
  return hasChanged;
}
