// The shooting loop. It takes the live sides of a page through every viewport and theme in step.
import { posix } from "node:path";
import { noShots, type PageShots, type Shot } from "../capture/shots.js";
import type { VisitPlan } from "../capture/visit.js";
import { allEnded } from "../common/abort.js";
import type { PageTarget } from "../config/settings.js";
import type { Side, Sides } from "../model/sides.js";
import { planVisits, type Slot, withForcedStates } from "../pages/slots.js";
import type { KeptShots, KeptVisit } from "./kept-shots.js";
import { layOutAlike, type Ready, shootAgainstKept, shootSlot, type SlotOrder } from "./shoot-slot.js";
import type { ShootingContext, SideTab } from "./side-tab.js";
import { SideVisit } from "./side-visit.js";

export interface Order extends SlotOrder {
  target: PageTarget;
  /** The slots with no forced state. */
  slots: Slot[];
  tabs: SideTab[];
  /** The seed of the page's random numbers. */
  seed: number;
  signal: AbortSignal;
  /** Where "before" shots are kept from one comparison to the next. */
  kept?: KeptShots | undefined;
}

type Pages = Map<Side, PageShots>;

/** Records a page's failure in that side's shots. It throws only for a failure that would affect every page. */
export async function shootPage(order: Order, context: ShootingContext): Promise<Partial<Sides<PageShots>>> {
  const pages: Pages = new Map(order.tabs.map(({ side }) => [side, { ...noShots(), errors: new Set() }]));
  for (const { plan, slots } of planVisits(order.target, order.slots))
    await shootPlan(plan, { ...order, slots }, context, pages);
  return Object.fromEntries(pages);
}

async function shootPlan(plan: VisitPlan, order: Order, context: ShootingContext, pages: Pages) {
  const { settings } = context.run;
  const needsFrame = (slot: Slot) => !order.only || withForcedStates(slot).some(({ key }) => order.only?.has(key));
  // Go through the earlier slots too, so that the page reaches the wanted ones as it did the first time.
  const slots = order.slots.slice(0, order.slots.findLastIndex(needsFrame) + 1);
  if (slots.length === 0) return;
  const begin = (tabs: SideTab[]) => allEnded(tabs.map((tab) => SideVisit.begin(plan, tab, context, order)));
  const leastHeightOf = ({ key }: Slot) =>
    Math.max(0, ...order.earlier.map(({ shots }) => shots.get(key)?.layoutHeight ?? 0));
  const record = (side: Side, shots: Map<string, Shot>) =>
    shots.forEach((shot, key) => pages.get(side)!.shots.set(key, shot));

  // "Before" is not loaded at all while its kept shots are enough.
  const kept = order.tabs.length === 2 ? order.kept?.visitOf(plan.target.path, slots) : undefined;
  const waiting = order.tabs.filter(({ side }) => side === "before" && kept?.facts);
  const visits = await begin(order.tabs.filter((tab) => !waiting.includes(tab)));
  for (const [at, slot] of slots.entries()) {
    if (kept && waiting.length > 0) {
      const shots = await shootAgainstKept(slot, visits[0]!, kept, order, settings);
      if (shots && !visits[0]!.failure) {
        record("before", shots.before);
        record("after", shots.after);
        continue;
      }
      visits.unshift(...(await begin(waiting.splice(0))));
      for (const passed of slots.slice(0, at)) await layOutAlike(passed, [visits[0]!], 0);
    }
    const sides = await layOutAlike(slot, visits, leastHeightOf(slot));
    if (needsFrame(slot)) await shootSlot(slot, sides, order, settings, kept !== undefined);
    for (const { side, failure } of visits) {
      // A resting shot whose forced states were not reached is not a whole result.
      if (failure) pages.get(side)!.failures.set(slot.key, failure);
      else record(side, sides.find(({ visit }) => visit.side === side)!.shots);
    }
    if (kept && visits.every(({ failure }) => !failure)) keep(slot, sides[0]!, kept);
  }

  await allEnded(visits.map((visit) => visit.end()));
  const facts = new Map(visits.map((visit) => [visit.side, factsOf(visit, context)]));
  if (kept && waiting.length > 0) facts.set("before", kept.facts!);
  else if (kept && !visits[0]!.failure) kept.facts = facts.get("before");
  for (const [side, { draws, errors, code }] of facts) {
    const page = pages.get(side)!;
    page.draws += draws;
    for (const error of errors ?? []) page.errors?.add(error);
    for (const url of code) page.code.add(url);
  }
}

/**
 * Keeps a shot for reuse, unless the page kept moving or may not have finished. Such a page is shot again each time.
 */
function keep({ key }: Slot, { shots, effects, layout, fitHeight }: Ready, kept: KeptVisit): void {
  if (layout.doubts.length > 0 || [...shots.values()].some(({ previous }) => previous)) return;
  const id = `${key} ${layout.layoutHeight}`;
  kept.fits.set(key, fitHeight);
  kept.slots.set(id, { shots: new Map([...(kept.slots.get(id)?.shots ?? []), ...shots]), effects });
}

function factsOf({ visit }: SideVisit, context: ShootingContext): NonNullable<KeptVisit["facts"]> {
  const code = [...visit.files].flatMap(([url, kind]) => (kind === "code" || isEdited(url, context) ? url : []));
  return { draws: visit.draws, errors: visit.errors, code: new Set(code) };
}

/**
 * Whether an asset is one that the change edited. Any other may vary by itself, and must not count as proof that the
 * sides differ.
 */
function isEdited(assetUrl: string, { changes }: ShootingContext): boolean {
  const name = posix.basename(new URL(assetUrl).pathname);
  return changes.some(({ path }) => encodeURI(posix.basename(path)) === name);
}
