import type { ScrollTarget } from "../../model/look.js";

/** Where each scroller stood before the last look. */
const scrolled = new Map<Element, { left: number; top: number }>();

/** Restores the page's original scroll positions, and then scrolls to the target if there is one. */
export function scrollTo(target: ScrollTarget | undefined): void {
  for (const [scroller, position] of scrolled) scroller.scrollTo({ ...position, behavior: "instant" });
  scrolled.clear();
  const element = target?.selectors.reduce<Element | null | undefined>(
    (outer, selector) =>
      (outer instanceof HTMLIFrameElement ? outer.contentDocument : outer && document)?.querySelector(selector),
    document.documentElement,
  );
  if (!target || !element) return;

  const around: Element[] = [];
  for (
    let at: Element | null | undefined = element;
    at;
    at = at.parentElement ?? at.ownerDocument.defaultView?.frameElement
  ) {
    scrolled.set(at, { left: at.scrollLeft, top: at.scrollTop });
    around.push(at);
  }
  if (target.to === "element")
    return element.scrollIntoView({ block: "center", inline: "center", behavior: "instant" });
  for (const scroller of around) {
    const canScroll =
      scroller === document.scrollingElement || /auto|scroll/.test(getComputedStyle(scroller).overflowY);
    const hidden = canScroll ? scroller.scrollHeight - scroller.clientHeight : 0;
    if (hidden > 0)
      scroller.scrollTo({ top: target.to === "end" ? hidden : Math.round(hidden / 2), behavior: "instant" });
  }
}
