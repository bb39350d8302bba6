import { selectAll } from "./roots.js";
import type { Stabiliser } from "./stabiliser.js";

/** Rewrites text nodes in place: React keeps hold of them, and the element's own styles stay in the picture. */
export const fixText = ((roots, { fixedText }) => {
  let disturbed = false;
  for (const { selector, text } of fixedText) {
    for (const element of selectAll(roots, selector)) {
      const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
      for (let wanted = text; walker.nextNode(); wanted = "") {
        if (walker.currentNode.nodeValue === wanted) continue;
        walker.currentNode.nodeValue = wanted;
        disturbed = true;
      }
    }
  }
  return { disturbed };
}) satisfies Stabiliser;
