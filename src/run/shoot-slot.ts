// Takes the frames of one slot: at rest, and in each forced state that may differ.
import { FORCED_STATES } from "../capture/forced-states.js";
import type { PageShots, Shot } from "../capture/shots.js";
import type { Layout, Pose } from "../capture/visit.js";
import { allEnded } from "../common/abort.js";
import type { Settings } from "../config/settings.js";
import type { Side } from "../model/sides.js";
import { forcedSlotOf, hasForcedStates, type Slot } from "../pages/slots.js";
import { stateMayDiffer } from "../verdict/state-frames.js";
import type { KeptSlot, KeptVisit } from "./kept-shots.js";
import type { SideVisit } from "./side-visit.js";

export interface SlotOrder {
  /**
   * Earlier shots that the new ones will be compared with. The page is laid out at least as tall as it was in those.
   */
  earlier: PageShots[];
  /** For a second load that measures noise: the keys of the only slots that need a frame. */
  only?: Set<string>;
  /** Called while the page of a side is on show at rest. */
  whileAtRest?(slot: Slot, visit: SideVisit): Promise<void>;
  /** Told of each pair of resting shots as soon as it exists. */
  onPair?(before: Shot, after: Shot): void;
}

/** A side that is ready for the frames of one slot, and what it has given so far. */
export interface Ready extends KeptSlot {
  visit: SideVisit;
  layout: Layout;
  /** The height that the page itself needs. */
  fitHeight: number;
}

function poseOf({ theme, viewport, look }: Slot, side: Side): Pose {
  return { theme, viewport, look: look && { ...look, scroll: look.scroll?.[side] } };
}

/** Both sides get the greater of their heights, since a layout can depend on the viewport's. */
export async function layOutAlike(slot: Slot, visits: SideVisit[], leastHeight: number): Promise<Ready[]> {
  const fits = await allEnded(visits.map((visit) => visit.step((page) => page.show(poseOf(slot, visit.side)))));
  const height = Math.max(leastHeight, ...fits.map((fit) => fit?.height ?? 0));
  const ready = visits.map(async (visit, at) => {
    const fit = fits[at];
    const layout = fit && (await visit.step((page) => page.layOut(poseOf(slot, visit.side), fit, height)));
    return layout ? [{ visit, layout, fitHeight: fit.height, shots: new Map(), effects: new Map() }] : [];
  });
  return (await allEnded(ready)).flat();
}

/**
 * @param keeps Whether the "before" frames will be reused in later comparisons. If so, every one of them is observed.
 */
export async function shootSlot(
  slot: Slot,
  sides: Ready[],
  order: SlotOrder,
  settings: Settings,
  keeps: boolean,
): Promise<void> {
  const [one, other] = await shootEach(slot.key, sides, true);
  if (one && other)
    order.onPair?.(...(sides[0]!.visit.side === "before" ? ([one, other] as const) : ([other, one] as const)));
  for (const { visit } of sides) await order.whileAtRest?.(slot, visit);
  if (settings.states && hasForcedStates(slot)) await shootStates(slot, sides, order, settings, keeps);
}

/**
 * Shoots only "after". Returns undefined if it needs a "before" frame that was not kept, and both sides must then be
 * shot.
 */
export async function shootAgainstKept(
  slot: Slot,
  visit: SideVisit,
  kept: KeptVisit,
  order: SlotOrder,
  settings: Settings,
) {
  const keptHeight = kept.fits.get(slot.key);
  const [after] = keptHeight === undefined ? [] : await layOutAlike(slot, [visit], keptHeight);
  const before = after && kept.slots.get(`${slot.key} ${after.layout.layoutHeight}`);
  const [resting] = before ? await shootEach(slot.key, [after], true) : [];
  if (!before || !resting) return undefined;
  order.onPair?.(before.shots.get(slot.key)!, resting);
  await order.whileAtRest?.(slot, visit);

  const needed = new Map([[slot.key, before.shots.get(slot.key)!]]);
  const restsAlike = areAlike([resting, needed.get(slot.key)]);
  if (before.effects.size > 0)
    await visit.step((page) => page.prepareStates({ toCompareStyles: true, hoversControlsOnly: false }));
  for (const [state, effect] of settings.states ? before.effects : []) {
    const { key } = forcedSlotOf(slot, state);
    await visit.step((page) => page.force(state));
    if (!stateMayDiffer([effect, await visit.step((page) => page.readStateEffect())], restsAlike)) continue;
    const frame = before.shots.get(key);
    if (!frame) return undefined;
    const [shot] = await shootEach(key, [withoutNotes(after)], false);
    if (shot && !areAlike([shot, frame])) await visit.observe(shot);
    needed.set(key, frame);
  }
  return { before: needed, after: after.shots };
}

/** The resting shot already has the notes on the layout. */
const withoutNotes = (side: Ready): Ready => ({ ...side, layout: { ...side.layout, doubts: [], notes: [] } });

async function shootStates(
  resting: Slot,
  atRest: Ready[],
  { only, earlier }: SlotOrder,
  settings: Settings,
  keeps: boolean,
): Promise<void> {
  const sides = atRest.filter(({ visit }) => visit.visit.tab.cdp).map(withoutNotes);
  const onEach = <T>(work: Parameters<typeof SideVisit.prototype.step<T>>[0]) =>
    allEnded(sides.map(({ visit }) => visit.step(work)));
  const comparesStyles = sides.length === 2 && !only;
  const restsAlike = areAlike(sides.map(({ shots }) => shots.get(resting.key)));

  const hoversControlsOnly = settings.before.kind === "baseline";
  await onEach((page) => page.prepareStates({ toCompareStyles: comparesStyles, hoversControlsOnly }));
  for (const state of FORCED_STATES) {
    const { key } = forcedSlotOf(resting, state);
    if (only && !only.has(key)) continue;
    await onEach((page) => page.force(state));
    if (comparesStyles) {
      const effects = await onEach((page) => page.readStateEffect());
      sides.forEach((side, at) => side.effects.set(state, effects[at]));
      if (!stateMayDiffer(effects, restsAlike)) continue;
    }

    // Only a frame that differs from the other side's needs explaining. A side that is shot first and alone cannot know
    // that yet.
    const counterparts = only ? [] : earlier.map(({ shots }) => shots.get(key));
    const canTell = !keeps && (comparesStyles || (sides[0]?.visit.side === "before" && counterparts.length > 0));
    const shots = await shootEach(key, sides, !canTell);
    if (!canTell || areAlike([...shots, ...counterparts])) continue;
    await allEnded(sides.map(({ visit }, at) => shots[at] && visit.observe(shots[at])));
  }
}

function shootEach(key: string, sides: Ready[], observes: boolean): Promise<(Shot | undefined)[]> {
  const shooting = sides.map(async ({ visit, layout, shots }) => {
    const shot = await visit.shoot(key, layout, observes);
    if (shot) shots.set(key, shot);
    return shot;
  });
  return allEnded(shooting);
}

function areAlike(shots: (Shot | undefined)[]): boolean {
  return new Set(shots.map((shot) => shot?.digest)).size === 1;
}
