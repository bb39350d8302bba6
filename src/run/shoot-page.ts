// The shooting loop. It takes the live sides of a page through every viewport, theme and forced state in step.
import { posix } from "node:path";
import { FORCED_STATES } from "../capture/forced-states.js";
import { noShots, type PageShots, type Shot } from "../capture/shots.js";
import type { Layout, Pose, VisitPlan } from "../capture/visit.js";
import { allEnded } from "../common/abort.js";
import type { PageTarget } from "../config/settings.js";
import type { Side, Sides } from "../model/sides.js";
import { forcedSlotOf, hasForcedStates, planVisits, type Slot, withForcedStates } from "../pages/slots.js";
import { stateMayDiffer } from "../verdict/state-frames.js";
import type { ShootingContext, SideTab } from "./side-tab.js";
import { SideVisit } from "./side-visit.js";

export interface Order {
  target: PageTarget;
  /** Those with no forced state. */
  slots: Slot[];
  tabs: SideTab[];
  /** Shots that these will be compared with. The page is laid out at least as tall as in those. */
  earlier: PageShots[];
  /** For a second load that measures noise: the keys of the only slots that need a frame. */
  only?: Set<string>;
  /** Of the page's random numbers. */
  seed: number;
  signal: AbortSignal;
  /** Called while the page of a side is on show at rest. */
  whileAtRest?(slot: Slot, visit: SideVisit): Promise<void>;
  /** Told of each pair of resting shots as soon as it exists. */
  onPair?(before: Shot, after: Shot): void;
}

/** A side that is ready for the frames of one slot, and the frames that it has given so far. */
interface Ready {
  visit: SideVisit;
  layout: Layout;
  shots: Map<string, Shot>;
}

/** A page that fails is recorded in its side's shots. Only what would fail every page is thrown. */
export async function shootPage(order: Order, context: ShootingContext): Promise<Partial<Sides<PageShots>>> {
  const pages = new Map<Side, PageShots>(order.tabs.map(({ side }) => [side, { ...noShots(), errors: new Set() }]));
  for (const { plan, slots } of planVisits(order.target, order.slots))
    await shootPlan(plan, { ...order, slots }, context, pages);
  return Object.fromEntries(pages);
}

async function shootPlan(plan: VisitPlan, order: Order, context: ShootingContext, pages: Map<Side, PageShots>) {
  const { settings } = context.run;
  const needsFrame = (slot: Slot) => !order.only || withForcedStates(slot).some(({ key }) => order.only?.has(key));
  // The slots on the way are passed through, so that the page gets there just as it did the first time.
  const slots = order.slots.slice(0, order.slots.findLastIndex(needsFrame) + 1);
  if (slots.length === 0) return;

  const visits = await allEnded(order.tabs.map((tab) => SideVisit.begin(plan, tab, context, order)));
  for (const slot of slots) {
    const sides = await layOutAlike(slot, visits, order);
    if (needsFrame(slot)) await shootAtRest(slot, sides, order);
    if (needsFrame(slot) && settings.states && hasForcedStates(slot)) await shootStates(slot, sides, order, context);
    for (const { side, failure } of visits) {
      const { shots, failures } = pages.get(side)!;
      // A resting shot whose forced states were not reached is not a whole result.
      if (failure) failures.set(slot.key, failure);
      else for (const [key, shot] of sides.find(({ visit }) => visit.side === side)!.shots) shots.set(key, shot);
    }
  }

  await allEnded(visits.map((visit) => visit.end()));
  for (const { side, visit } of visits) {
    const page = pages.get(side)!;
    page.draws += visit.draws;
    for (const error of visit.errors) page.errors?.add(error);
    for (const [url, kind] of visit.files) if (kind === "code" || isEdited(url, context)) page.code.add(url);
  }
}

/** Any other image may vary by itself, and would pass for proof that the sides differ. */
function isEdited(assetUrl: string, { changes }: ShootingContext): boolean {
  const name = posix.basename(new URL(assetUrl).pathname);
  return changes.some(({ path }) => encodeURI(posix.basename(path)) === name);
}

function poseOf({ theme, viewport, look }: Slot, side: Side): Pose {
  return { theme, viewport, look: look && { ...look, scroll: look.scroll?.[side] } };
}

/** Both sides get the greater of their heights, since a layout can depend on the viewport's. */
async function layOutAlike(slot: Slot, visits: SideVisit[], { earlier }: Order): Promise<Ready[]> {
  const fits = await allEnded(visits.map((visit) => visit.step((page) => page.show(poseOf(slot, visit.side)))));
  const height = Math.max(
    ...fits.map((fit) => fit?.height ?? 0),
    ...earlier.map(({ shots }) => shots.get(slot.key)?.layoutHeight ?? 0),
  );
  const ready = visits.map(async (visit, at) => {
    const fit = fits[at];
    const layout = fit && (await visit.step((page) => page.layOut(poseOf(slot, visit.side), fit, height)));
    return layout ? [{ visit, layout, shots: new Map() }] : [];
  });
  return (await allEnded(ready)).flat();
}

async function shootAtRest(slot: Slot, sides: Ready[], order: Order): Promise<void> {
  const [one, other] = await shootEach(slot.key, sides, true);
  if (one && other)
    order.onPair?.(...(sides[0]!.visit.side === "before" ? ([one, other] as const) : ([other, one] as const)));
  for (const { visit } of sides) await order.whileAtRest?.(slot, visit);
}

async function shootStates(
  resting: Slot,
  atRest: Ready[],
  { only, earlier }: Order,
  { run }: ShootingContext,
): Promise<void> {
  const sides = atRest
    .filter(({ visit }) => visit.visit.tab.cdp)
    .map((side) => ({ ...side, layout: { ...side.layout, doubts: [], notes: [] } }));
  const onEach = <T>(work: Parameters<typeof SideVisit.prototype.step<T>>[0]) =>
    allEnded(sides.map(({ visit }) => visit.step(work)));
  const comparesStyles = sides.length === 2 && !only;
  const restsAlike = areAlike(sides.map(({ shots }) => shots.get(resting.key)));

  const hoversControlsOnly = run.settings.before.kind === "baseline";
  await onEach((page) => page.prepareStates({ toCompareStyles: comparesStyles, hoversControlsOnly }));
  for (const state of FORCED_STATES) {
    const { key } = forcedSlotOf(resting, state);
    if (only && !only.has(key)) continue;
    await onEach((page) => page.force(state));
    if (comparesStyles && !stateMayDiffer(await onEach((page) => page.readStateEffect()), restsAlike)) continue;

    // Only a frame that differs from the other side's has to be explained. A side that is alone cannot know that yet.
    const counterparts = only ? [] : earlier.map(({ shots }) => shots.get(key));
    const canTell = comparesStyles || (sides[0]?.visit.side === "before" && counterparts.length > 0);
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
