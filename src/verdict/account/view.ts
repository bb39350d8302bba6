// One document as a compared image shows it, and where a node of it stands.
import { MASK_FILTER } from "../../capture/in-page/protocol.js";
import type { Cascade } from "../../explain/cascade/cascade.js";
import type { Observation } from "../../explain/observation.js";
import { findWithin, isElement, lineage, type TreeNode, valueOf } from "../../explain/tree.js";
import { contains, grown, overlap } from "../../model/boxes.js";
import type { Look } from "../../model/look.js";
import type { Box, Theme, Viewport } from "../../model/report.js";

export interface View {
  observation: Observation;
  /** The same document on the other side. */
  counterpart: Observation | undefined;
  /** The part of the document's viewport that is in the image, in CSS pixels. */
  picture: Box;
  theme: Theme;
  viewport: Viewport;
  /** The height at which the page was laid out. */
  layoutHeight: number;
  look: Look<unknown> | undefined;
  /** Whether hover and focus were compared as well. */
  hasStates: boolean;
  /** The classes that disappeared when timers were fired early. */
  vanished: string[];
}

/** What would have to be done to the page to show a part. */
export interface Wish extends Look<{ node: TreeNode; to: "element" | "middle" | "end" }> {
  size?: { width: number; height: number };
}

/** What one view says of one part of the change. */
export type Sighting =
  { status: "seen" | "overridden" | "unknown" } | { status: "unseen"; reason: string; wish?: Wish };

export const unseen = (reason: string, wish?: Wish): Sighting => ({ status: "unseen", reason, wish });

const HIDDEN_BY: Record<string, string> = { display: "none", opacity: "0", visibility: "hidden" };

/**
 * Whether a node is painted inside the image, and if not, what might bring it there.
 * @param inState The cascade under a forced state that was compared, which may reveal what is hidden at rest.
 * @param property A property that may itself be what hides the node.
 */
export function sightNode(
  node: TreeNode,
  view: View,
  inState?: { forced: Cascade; resting: Cascade },
  property?: string,
): Sighting {
  if ([...lineage(node)].some(({ style }) => style.filter === MASK_FILTER)) return unseen("its element is masked");
  const hiders = hidersOf(node).filter(({ holder, name }) => {
    if (holder === node && name === property) return false;
    return (
      !inState ||
      inState.forced.candidates(holder, name)[0]?.declaration ===
        inState.resting.candidates(holder, name)[0]?.declaration
    );
  });
  // A node with no box of its own stands where its content does, or else where its parent does.
  const hasBox = (one: TreeNode) => one.box.width > 0 && one.box.height > 0;
  const placed = findWithin(node, hasBox) ?? [...lineage(node)].find(hasBox) ?? node;
  const scroll: Wish | undefined = view.look?.scroll ? undefined : { scroll: { node: placed, to: "element" } };
  if (hiders.length > 0) {
    // A script may reveal it once it is scrolled to.
    const isBelowViewport = placed.box.y >= view.layoutHeight && hiders.every(({ name }) => name !== "display");
    return unseen("its element is hidden", isBelowViewport ? scroll : undefined);
  }

  const windows = [view.picture, ...clipsAround(placed)];
  const fits = (window: Box) => placed.box.width <= window.width && placed.box.height <= window.height;
  const isInside = (window: Box) =>
    fits(window) && scroll ? contains(grown(window, 1), placed.box) : overlap(window, placed.box);
  return windows.every(isInside) ? { status: "seen" } : unseen("its element is out of view", scroll);
}

export function hidersOf(node: TreeNode): { holder: TreeNode; name: string }[] {
  const inherited =
    valueOf(node, "visibility") === "hidden" && !findWithin(node, (one) => valueOf(one, "visibility") === "visible");
  return [...lineage(node)].flatMap((holder) =>
    Object.entries(HIDDEN_BY).flatMap(([name, value]) => {
      const isSetHere = name !== "visibility" || (inherited && holder.parent?.style.visibility !== value);
      return holder.style[name] === value && isSetHere && (isElement(holder) || holder === node)
        ? { holder, name }
        : [];
    }),
  );
}

/** The boxes of the ancestors that cut a node off. The overflow of `html` and `body` is the viewport's. */
function clipsAround(node: TreeNode): Box[] {
  const clips: Box[] = [];
  let position = node.style.position;
  for (const outer of lineage(node.parent)) {
    const { style, tag } = outer;
    const isEscaped = !style.transform && (position === "fixed" || (position === "absolute" && !style.position));
    if (isEscaped) continue;
    const cutsOff = "overflow-x" in style || "overflow-y" in style;
    if (cutsOff && tag !== "html" && tag !== "body" && style.display !== "contents") clips.push(outer.box);
    position = style.position;
  }
  return clips;
}

/** Picks the best of several sightings. If none saw the part, it prefers one that suggests a look. */
export function bestOf(sightings: Iterable<Sighting>): Sighting | undefined {
  const rankOf = (one: Sighting) =>
    one.status === "unseen" ? (one.wish ? 1 : 4) : { seen: 0, overridden: 2, unknown: 3 }[one.status];
  let best: Sighting | undefined;
  for (const one of sightings) {
    if (one.status === "seen") return one;
    if (!best || rankOf(one) < rankOf(best)) best = one;
  }
  return best;
}
