import { type Roots, selectAll } from "./roots.js";

// These can draw something else with no change to the document.
const OPAQUE = "canvas, video, iframe, object, embed, marquee, progress";

let changes = 0;
const count = () => void changes++;
const observer = new MutationObserver(count);
for (const event of ["scroll", "resize", "animationstart"]) addEventListener(event, count, true);

/** A number that rises whenever the page may have begun to look different. Undefined for a page that cannot tell. */
export function countChanges(roots: Roots): number | undefined {
  for (const root of roots) {
    observer.observe(root, { subtree: true, childList: true, attributes: true, characterData: true });
  }
  return selectAll(roots, OPAQUE).length > 0 ? undefined : changes;
}
