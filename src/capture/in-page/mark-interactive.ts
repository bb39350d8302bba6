import { MARKS } from "./protocol.js";
import { allRoots, selectAll } from "./roots.js";
import { bearersOf } from "./selectors.js";
import { PSEUDO_CLASSES, type StateRules } from "./state-rules.js";

const FOCUSABLE =
  ':is(a[href], button, input, select, textarea, summary, [tabindex], [contenteditable="true"]):not(:disabled)';
const CLICKABLE = 'label, tr, [role="button"], [role="link"], [role="menuitem"], [role="option"], [role="tab"]';
/** The browser has hover rules of its own for these. */
const NATIVE = "button, input, select, textarea, label, option, video, audio";

function parentOf(element: Element): Element | null {
  return element.parentNode instanceof ShadowRoot ? element.parentNode.host : element.parentElement;
}

function withAncestors(elements: Element[]): Element[] {
  const all = new Set(elements);
  for (const element of all) {
    const parent = parentOf(element);
    if (parent) all.add(parent);
  }
  return [...all];
}

/**
 * Marks the elements on which to force hover and focus. It marks each element that a `:hover` rule of the page applies
 * to. If some rules cannot be read, it also marks every control and its ancestors, as a real pointer would hover them.
 * @returns Whether any mark changed.
 */
export function markInteractive({ rules, areAll }: StateRules, hoversControlsOnly: boolean): boolean {
  const roots = allRoots();
  const shown = selectAll(roots, "*").filter((element) => element.getClientRects().length > 0);
  const hasPointer = (element: Element | null) => element !== null && getComputedStyle(element).cursor === "pointer";
  const focusable = shown.filter((element) => element.matches(FOCUSABLE));
  const clickable = shown.filter(
    (element) =>
      element instanceof HTMLElement &&
      (element.matches(CLICKABLE) || (hasPointer(element) && !hasPointer(parentOf(element)))),
  );
  const testedFor = (pseudoClass: RegExp, elements: Element[], always: string) => {
    const bearers = new Set(rules.flatMap(({ selector }) => bearersOf(selector, pseudoClass)));
    const selector = `:is(${[always, ...bearers].join()})`;
    return elements.filter((element) => element.matches(selector));
  };
  const [controls, aroundFocus] = [withAncestors([...focusable, ...clickable]), withAncestors(focusable)];
  const hoverable = hoversControlsOnly ? controls : selectAll(roots, "html, body, body *");
  const marked = {
    [MARKS.hover]: new Set([...testedFor(PSEUDO_CLASSES.hover, hoverable, NATIVE), ...(areAll ? [] : controls)]),
    [MARKS.focus]: new Set(focusable),
    [MARKS.within]: new Set(areAll ? testedFor(PSEUDO_CLASSES.within, aroundFocus, FOCUSABLE) : aroundFocus),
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
