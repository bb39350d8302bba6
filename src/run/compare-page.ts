import type { Comparer } from "../compare/comparer.js";
import type { PageTarget } from "../config/settings.js";
import { readPageTokens } from "../migration/page-tokens.js";
import type { Finding } from "../model/report.js";
import { onSides, type Side, SIDES } from "../model/sides.js";
import { restingSlots, type Slot } from "../pages/slots.js";
import type { Round } from "../sides/source.js";
import { type Examined, examinePage, type Loads } from "./examine-page.js";
import { Measurements, tolerating } from "./measurements.js";
import { findingsOf, renderedBy } from "./page-findings.js";
import { type Order, shootPage } from "./shoot-page.js";
import type { ShootingContext, SideTab } from "./side-tab.js";

/** Everything that a run has learnt about one page. */
export interface PageResult {
  target: PageTarget;
  /** Those with no forced state, in the order of the report. */
  slots: Slot[];
  loads: Loads;
  /** By the key of a slot. */
  examined: Map<string, Examined>;
  findings: Finding[];
  rendered: Map<string, boolean | null>;
  /** The page's design tokens in the light theme. */
  tokens: Record<string, string> | undefined;
}

export interface PageContext extends ShootingContext {
  comparer: Comparer;
  tabs: SideTab[];
  stored: Round["stored"];
  signal: AbortSignal;
}

export function notCompared(target: PageTarget, settings: ShootingContext["run"]["settings"]): PageResult {
  const slots = restingSlots(target, settings);
  return {
    target,
    slots,
    loads: onSides(() => ({})),
    examined: new Map(),
    findings: [],
    rendered: new Map(),
    tokens: undefined,
  };
}

/** Whether a page has to be loaded on this side before its verdict is final. */
export function needs(side: Side, page: PageResult): boolean {
  return needsFirstLoad(side, page) || needsSecondLoad(side, page);
}

function needsFirstLoad(side: Side, { slots, loads }: PageResult): boolean {
  const [before, after] = [loads.before.first, loads.after.first];
  if (!after) return true;
  // A page that failed cannot be compared, but one that is missing may exist on the other side.
  if (side === "before") return !before && slots.some(({ key }) => after.failures.get(key)?.isMissing ?? true);
  const heightOf = (load: typeof before, key: string) => load?.shots.get(key)?.layoutHeight;
  return slots.some(({ key }) => (heightOf(before, key) ?? 0) > (heightOf(after, key) ?? Infinity));
}

function needsSecondLoad(side: Side, { loads, examined }: PageResult): boolean {
  return !loads[side].second && [...examined.values()].some(({ isDoubtful }) => isDoubtful);
}

/** Takes a page as far as the sides that are on show allow. */
export async function comparePage(earlier: PageResult, context: PageContext): Promise<PageResult> {
  const { run, tabs, stored, signal } = context;
  const { target, slots } = earlier;
  const measure = new Measurements(run, context.comparer, context.changes);
  let { loads, tokens } = earlier;
  if (stored) loads = { ...loads, before: { first: await stored(target) } };

  const shoot = (on: SideTab[], more: Partial<Order>) => {
    const others = SIDES.filter((side) => more.only || !on.some((tab) => tab.side === side));
    return shootPage(
      { target, tabs: on, earlier: others.flatMap((side) => loads[side].first ?? []), signal, ...more },
      context,
    );
  };

  const unshot = tabs.filter(({ side }) => needsFirstLoad(side, earlier));
  if (unshot.length > 0) {
    const shot = await shoot(unshot, {
      onPair: (before, after) => void measure.compare(before, after),
      async whileAtRest({ theme }, visit) {
        if (theme === "light" && visit.side === "after")
          tokens ??= await visit.step(({ tab }) => tab.page.evaluate(readPageTokens));
      },
    });
    loads = onSides((side) => (shot[side] ? { first: shot[side] } : loads[side]));
  }
  let examined = await examinePage(slots, loads, measure, !stored);

  const unrepeated = tabs.filter(({ side }) => needsSecondLoad(side, { ...earlier, loads, examined }));
  if (unrepeated.length > 0) {
    run.progress.detail(`${target.path} again, to see what varies by itself`);
    const only = new Set([...examined].flatMap(([key, { pixels }]) => (pixels.differs ? key : [])));
    const shot = await shoot(unrepeated, { only });
    loads = onSides((side) => (shot[side] ? { ...loads[side], second: shot[side] } : loads[side]));
    examined = await examinePage(slots, loads, measure, !stored);
  }

  const findings = (await tolerating(run, () => findingsOf(target, loads, [...examined.values()], measure))) ?? [];
  const rendered = (await tolerating(run, () => renderedBy(slots, loads, measure))) ?? new Map();
  return { target, slots, loads, examined, findings, rendered, tokens };
}
