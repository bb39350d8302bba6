import { describe, selectAll } from "./roots.js";
import type { Stabiliser } from "./stabiliser.js";

/** Counts loaders whether or not they can be seen: a delayed one may be an empty element at first. */
export const awaitLoaders = ((roots, { loaders, mask, hide }) => {
  const isCovered = (element: Element) => [...mask, ...hide].some((selector) => element.closest(selector));
  const pending = loaders.flatMap((selector) => {
    const loader = selectAll(roots, selector).find((element) => !isCovered(element));
    if (!loader) return [];
    const holder = loader.parentElement?.closest("[data-testid], [id]");
    return [`a loader (${selector})${holder ? ` in ${describe(holder)}` : ""}`];
  });
  return { pending: document.readyState === "loading" ? ["the document", ...pending] : pending };
}) satisfies Stabiliser;
