import { joinShots } from "../capture/shots.js";
import type { Comparer } from "../compare/comparer.js";
import type { PageTarget, Settings } from "../config/settings.js";
import { readPageTokens } from "../migration/page-tokens.js";
import type { AccountEntry, Finding } from "../model/report.js";
import { onSides, type Side, SIDES } from "../model/sides.js";
import { restingSlots, type Slot } from "../pages/slots.js";
import type { Round } from "../sides/source.js";
import type { Part } from "../verdict/account/parts.js";
import { type Examined, examinePage, type Loads } from "./examine-page.js";
import { followUp } from "./follow-up.js";
import { Measurements, tolerating } from "./measurements.js";
import { findingsOf } from "./page-findings.js";
import { type Order, shootPage } from "./shoot-page.js";
import { FIRST_SEED, type ShootingContext, type SideTab } from "./side-tab.js";

/** A look can call for another: a narrower window first, and then a scroll in it. */
const MOST_FOLLOW_UPS = 2;

/** Everything that a run has learnt about one page. */
export interface PageResult {
  target: PageTarget;
  /** The slots with no forced state, in the order of the report. The looks come last. */
  slots: Slot[];
  loads: Loads;
  /** By the key of a slot. */
  examined: Map<string, Examined>;
  findings: Finding[];
  /** Undefined until the page has been compared. */
  account: AccountEntry[] | undefined;
  /** The page's design tokens in the light theme. */
  tokens: Record<string, string> | undefined;
}

export interface PageContext extends ShootingContext {
  parts: Part[];
  comparer: Comparer;
  tabs: SideTab[];
  round: Round;
  signal: AbortSignal;
}

export function notCompared(target: PageTarget, settings: Settings): PageResult {
  const [slots, loads] = [restingSlots(target, settings), onSides(() => ({}))];
  return { target, slots, loads, examined: new Map(), findings: [], account: undefined, tokens: undefined };
}

/** Shoots and compares as much of a page as the sides that are being served allow. */
export async function comparePage(earlier: PageResult, context: PageContext): Promise<PageResult> {
  const { run, tabs, round, parts } = context;
  const { target } = earlier;
  const measure = new Measurements(run, context.comparer, context.changes);
  const examine = async (page: PageResult) => ({
    ...page,
    examined: await examinePage(page.slots, page.loads, measure, !round.stored),
  });

  let page = round.stored
    ? { ...earlier, loads: { ...earlier.loads, before: { first: await round.stored(target) } } }
    : earlier;
  for (let followUps = 0; ; followUps++) {
    page = await shootWhatIsMissing(page, context, measure);
    const next = await tolerating(run, () =>
      followUp(page.slots, page.loads, { target, parts, settings: run.settings, measure }),
    );
    page = { ...page, account: next?.account };
    // A look is useful only if "before" can still be shot. A second look needs both sides' results of the first.
    const mostFollowUps = tabs.length === 2 ? MOST_FOLLOW_UPS : Number(round.live.includes("before"));
    if (!next?.slots.length || followUps >= mostFollowUps) break;
    run.progress.detail(`${target.path}, to see more of the change`);
    page = { ...page, slots: [...page.slots, ...next.slots] };
  }
  page = await examine(page);

  if (tabs.some(({ side }) => needsSecondLoad(side, page))) {
    run.progress.detail(`${target.path} again, to see what varies by itself`);
    page = await examine(await shootAgain(page, context));
  }
  const findings = await tolerating(run, () => findingsOf(target, page.loads, [...page.examined.values()], measure));
  return { ...page, findings: findings ?? [] };
}

/** Whether a page has to be loaded on this side before its verdict is final. */
export function needs(side: Side, page: PageResult): boolean {
  return missingSlots(side, page).length > 0 || needsSecondLoad(side, page);
}

function missingSlots(side: Side, { slots, loads }: PageResult): Slot[] {
  const [own, before, after] = [loads[side].first, loads.before.first, loads.after.first];
  // A page that failed cannot be compared. But a page that is missing on one side may exist on the other.
  if (side === "before" && slots.every(({ key }) => after?.failures.get(key)?.isMissing === false)) return [];
  return slots.filter(({ key }) => {
    const shot = own?.shots.get(key);
    // A side that was shot alone may have used a shorter viewport than the other side turned out to need.
    return shot ? shot.layoutHeight < (before?.shots.get(key)?.layoutHeight ?? 0) : !own?.failures.has(key);
  });
}

function needsSecondLoad(side: Side, { loads, examined }: PageResult): boolean {
  return !loads[side].second && [...examined.values()].some(({ isDoubtful }) => isDoubtful);
}

async function shootWhatIsMissing(page: PageResult, context: PageContext, measure: Measurements): Promise<PageResult> {
  const tabs = context.tabs.filter(({ side }) => missingSlots(side, page).length > 0);
  const wanted = new Set(tabs.flatMap(({ side }) => missingSlots(side, page)));
  const differedIn = ({ theme }: Slot) =>
    Number(context.lasting.differed?.some((one) => one.page === page.target.path && one.theme === theme) ?? false);
  let { tokens } = page;
  const order: Order = {
    target: page.target,
    slots: page.slots.filter((slot) => wanted.has(slot)).sort((a, b) => differedIn(b) - differedIn(a)),
    kept: context.lasting.kept?.()?.shots,
    tabs,
    earlier: SIDES.flatMap((side) => (tabs.some((tab) => tab.side === side) ? [] : (page.loads[side].first ?? []))),
    seed: FIRST_SEED,
    signal: context.signal,
    onPair: (before, after) => void measure.compare(before, after),
    async whileAtRest({ theme }, visit) {
      if (theme !== "light" || visit.side !== "after") return;
      tokens ??= await visit.step(({ tab }) => tab.page.evaluate(readPageTokens));
    },
  };
  const shot = await shootPage(order, context);
  const loads = onSides((side) =>
    shot[side] ? { first: joinShots(page.loads[side].first, shot[side]) } : page.loads[side],
  );
  return { ...page, loads, tokens };
}

/** A second load of each side, with frames only where the sides differed. */
async function shootAgain(page: PageResult, context: PageContext): Promise<PageResult> {
  const { target, slots, loads, examined } = page;
  // If both sides drew equally many random numbers, they drew the same ones, so randomness did not cause the
  // difference.
  const hadSameChances = loads.before.first?.draws === loads.after.first?.draws;
  const order: Order = {
    target,
    slots,
    tabs: context.tabs.filter(({ side }) => needsSecondLoad(side, page)),
    earlier: SIDES.flatMap((side) => loads[side].first ?? []),
    only: new Set([...examined].flatMap(([key, { pixels }]) => (pixels.differs ? key : []))),
    seed: hadSameChances ? FIRST_SEED : FIRST_SEED + 1,
    signal: context.signal,
  };
  const shot = await shootPage(order, context);
  return { ...page, loads: onSides((side) => (shot[side] ? { ...loads[side], second: shot[side] } : loads[side])) };
}
