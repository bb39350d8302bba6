import { realNow } from "./clock.js";
import { describe, selectAll } from "./roots.js";
import type { Stabiliser } from "./stabiliser.js";

const LOADING_TEXT = /^(loading|(loading|fetching|connecting|please wait)\b.{0,40}(…|\.\.\.))$/i;
const NAMED_THINGS = "a, button, h1, h2, h3, h4, h5, h6, label, option, th, td, li, code";
// Words such as "Loading…" may be permanent content, so they are waited for only this long.
const LONGEST_WAIT_ON_WORDS_MS = 10_000;

let wordsSince: number | undefined;

/** A loader counts even while it is an empty element, as a delayed one is at first, but not while it is hidden. */
export const awaitLoaders = ((roots, { loaders, mask, hide }) => {
  const isShown = (element: Element) =>
    (getComputedStyle(element).display === "contents" ||
      element.checkVisibility({ opacityProperty: true, visibilityProperty: true })) &&
    ![...mask, ...hide].some((selector) => element.closest(selector));
  const pending = loaders.flatMap((selector) => {
    const loader = selectAll(roots, selector).find(isShown);
    if (!loader) return [];
    const holder = loader.parentElement?.closest("[data-testid], [id]");
    return [`a loader (${selector})${holder ? ` in ${describe(holder)}` : ""}`];
  });
  if (document.readyState === "loading") pending.unshift("the document");

  const words = findLoadingText(isShown);
  wordsSince = words ? (wordsSince ?? realNow()) : undefined;
  const isHopeful = wordsSince !== undefined && realNow() - wordsSince < LONGEST_WAIT_ON_WORDS_MS;
  return { pending, loadingText: words, awaitsText: isHopeful };
}) satisfies Stabiliser;

function findLoadingText(isShown: (element: Element) => boolean): string | undefined {
  const walker = document.createTreeWalker(document, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const { nodeValue, parentElement } = walker.currentNode;
    const text = nodeValue && nodeValue.length < 200 ? nodeValue.trim() : "";
    if (!LOADING_TEXT.test(text) || parentElement?.textContent?.trim() !== text || !isShown(parentElement)) continue;
    // Ignore text for screen readers, which is a pixel wide, and the text of links and headings, which is not a status.
    if (parentElement.getBoundingClientRect().width > 1 && (/[.…]$/.test(text) || !parentElement.closest(NAMED_THINGS)))
      return text;
  }
  return undefined;
}
