// The account of the change on one page: what became of each part, and which looks might show the rest.
import { pathTo } from "../../explain/element-at.js";
import { matchNodes } from "../../explain/match/match-nodes.js";
import { lineage } from "../../explain/tree.js";
import { NO_ELEMENT } from "../../model/account.js";
import type { Look, ScrollTarget } from "../../model/look.js";
import type { AccountEntry } from "../../model/report.js";
import { otherSide, type Side, type Sides } from "../../model/sides.js";
import type { Part } from "./parts.js";
import { sightPart } from "./sight-part.js";
import { bestOf, type Sighting, unseen, type View, type Wish } from "./view.js";

export interface WantedLook<V extends View> {
  /** The view that it starts from. */
  view: V;
  size: { width: number; height: number };
  look: Look<Sides<ScrollTarget>>;
  /** Equal for two looks if taking one most likely makes the other unnecessary. */
  likeness: string;
}

/** @param views Those of both sides of every pair that was compared. */
export function accountFor<V extends View>(parts: Part[], views: Sides<V[]>) {
  const looks: WantedLook<V>[] = [];
  const account = parts.map((part): AccountEntry => {
    const sightings = new Map<Sighting, V>();
    for (const view of views[part.side]) {
      const sighting = sightPart(part, parts, view);
      sightings.set(sighting, view);
      if (sighting.status === "seen") break;
    }
    const all = [...sightings.keys()];
    const telling = all.filter((one) => one.status !== "unseen" || one.reason !== NO_ELEMENT);
    const best = bestOf(telling) ?? bestOf(all) ?? (views[part.side].length > 0 ? unseen(NO_ELEMENT) : undefined);
    if (best?.status === "unseen" && best.wish) looks.push(lookFor(best.wish, part.side, sightings.get(best)!));

    return entryOf(part, best);
  });
  return { account, looks };
}

/** The account of a run that found no page. */
export const unseenAccount = (parts: Part[]) => parts.map((part) => entryOf(part, unseen(NO_ELEMENT)));

function entryOf({ kind, file, line, side, text }: Part, best: Sighting | undefined): AccountEntry {
  const outcome =
    best?.status === "unseen" ? { status: best.status, reason: best.reason } : { status: best?.status ?? "unknown" };
  return { kind, file, line, ...(side === "before" && { side }), text, ...outcome };
}

function lookFor<V extends View>({ size, scroll, ...wish }: Wish, side: Side, view: V): WantedLook<V> {
  const { width, height } = size ?? view.viewport;
  // Repeat what the view's own look did, and add to it.
  const look = {
    media: wish.media ?? view.look?.media,
    force: wish.force ?? view.look?.force,
    early: wish.early ?? view.look?.early,
  };
  const { x = 0, y = 0 } = scroll?.to === "element" ? scroll.node.box : {};
  const place = scroll && [
    scroll.to,
    view.observation.frame?.selector,
    Math.round((2 * x) / width),
    Math.round((2 * y) / height),
  ];
  return {
    view,
    size: { width, height },
    look: { ...look, scroll: scroll && scrollTargets(scroll, side, view) },
    likeness: JSON.stringify([width, height, look, place]),
  };
}

/** The other side scrolls to the element's counterpart, or to that of the nearest element around it. */
function scrollTargets({ node, to }: NonNullable<Wish["scroll"]>, side: Side, view: View): Sides<ScrollTarget> {
  const { observation, counterpart } = view;
  const matching =
    counterpart && (side === "before" ? matchNodes(observation, counterpart) : matchNodes(counterpart, observation));
  const shared = [...lineage(node)].find((one) => matching?.partner.has(one)) ?? node;
  const own = { to, selectors: [observation.frame?.selector ?? [], pathTo(shared)].flat() };
  const partner = matching?.partner.get(shared);
  const other = partner ? { to, selectors: [counterpart?.frame?.selector ?? [], pathTo(partner)].flat() } : own;
  return otherSide(side) === "before" ? { before: other, after: own } : { before: own, after: other };
}
