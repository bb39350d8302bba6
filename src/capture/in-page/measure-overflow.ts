import type { Overflow } from "./protocol.js";
import { allRoots, describe, selectAll } from "./roots.js";

// Less than this is rounding or a line's leading, not content.
const SMALLEST_CLIP = 4;

const hiddenBelow = (element: Element) => element.scrollHeight - element.clientHeight;
const hiddenBeside = (element: Element) => element.scrollWidth - element.clientWidth;
const scrolls = (overflow: string) => overflow === "auto" || overflow === "scroll";
const areaOf = (element: Element) => element.clientWidth * element.clientHeight;

/**
 * The width reserved for a scrollbar. `clientWidth` leaves it out, but content shows there because scrollbars are
 * hidden.
 */
function gutterOf(element: HTMLElement): number {
  return (
    element.offsetWidth -
    element.clientWidth -
    element.clientLeft -
    parseFloat(getComputedStyle(element).borderRightWidth)
  );
}

export function measureOverflow(scrollerSelector: string | undefined): Overflow {
  const page = document.scrollingElement ?? document.documentElement;
  const elements = selectAll(allRoots(), "*").filter((element) => element instanceof HTMLElement);
  const hidden = new Map<Element, { below: number; beside: number }>();
  let layout = 0;
  for (const element of elements) {
    layout += element.offsetTop + element.offsetHeight;
    const below = hiddenBelow(element);
    const beside = hiddenBeside(element);
    if ((below <= 0 && beside <= 0) || areaOf(element) === 0) continue;
    const { overflowX, overflowY, visibility, scrollbarGutter } = getComputedStyle(element);
    if (visibility !== "visible") continue;
    const reachable = (overflow: string) => element === page || scrolls(overflow);
    const gutter = element !== page && scrollbarGutter === "stable" ? gutterOf(element) : 0;
    hidden.set(element, {
      below: reachable(overflowY) ? below : 0,
      beside: reachable(overflowX) ? beside - gutter : 0,
    });
  }

  const inner = [...hidden].filter(([element, { below }]) => element !== page && below > 0).map(([element]) => element);
  const main =
    inner.find((element) => scrollerSelector && element.matches(scrollerSelector)) ??
    inner.find((element) => areaOf(element) > (innerWidth * innerHeight) / 2);

  const clipped = [...hidden].flatMap(([element, { below, beside }]) => {
    const pixels = Math.max(element === page || element === main ? 0 : below, beside);
    const named = element.closest("[data-testid], [id]") ?? element;
    const name = named === element ? describe(element) : `${element.localName} in ${describe(named)}`;
    return pixels >= SMALLEST_CLIP ? [{ element: name, pixels }] : [];
  });
  // A right-to-left document that is too wide overflows to the left.
  const left = getComputedStyle(document.body ?? page).direction === "rtl" ? hiddenBeside(page) + scrollX : 0;
  return { left, document: Math.max(0, hiddenBelow(page)), scroller: main ? hiddenBelow(main) : 0, layout, clipped };
}
