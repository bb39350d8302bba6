import { allEnded } from "../common/abort.js";
import { Comparer } from "../compare/comparer.js";
import { onSides, SIDES } from "../model/sides.js";
import type { Round, RoundResult } from "../sides/source.js";
import { comparePage, needs, notCompared, type PageContext, type PageResult } from "./compare-page.js";
import { comparisonsOf } from "./comparisons.js";
import type { Finder } from "./finder.js";
import type { ShootingContext, SideTab } from "./side-tab.js";
import { verdictLine } from "./verdict-line.js";

/** Compares each page that needs a side of this round, and yields its result as soon as that is known. */
export async function* compareRound(
  round: Round,
  pages: PageResult[],
  allTabs: SideTab[],
  context: ShootingContext & Pick<PageContext, "parts">,
): AsyncGenerator<PageResult> {
  const { run } = context;
  const tabs = allTabs.filter(({ side }) => round.live.includes(side));
  for (const tab of tabs) tab.copy = round.copies?.[tab.side];
  const lasting = context.lasting.comparer?.();
  const comparer = lasting ?? new Comparer();
  const guard = round.guard ?? ((work) => work(run.signal));
  const differed = ({ target }: PageResult) =>
    Number(context.lasting.differed?.some(({ page }) => page === target.path) ?? false);
  const waiting = pages
    .map((page) => (round.isAfterStale ? withoutStaleShots(page, round, context) : page))
    .filter((page) => tabs.some(({ side }) => needs(side, page)))
    .sort((a, b) => differed(b) - differed(a));
  const startedAt = performance.now();
  try {
    for (const [at, page] of waiting.entries()) {
      run.progress.detail(page.target.path + (waiting.length > 1 ? ` (${at + 1} of ${waiting.length})` : ""));
      const result = await guard((signal) => comparePage(page, { ...context, comparer, tabs, round, signal }));
      yield result;
      if (round.hasSequel && SIDES.some((side) => needs(side, result))) continue;
      const comparisons = comparisonsOf(result, run.settings.before.kind).map(({ comparison }) => comparison);
      const pace = { done: at + 1, total: waiting.length, elapsedMs: performance.now() - startedAt };
      run.progress.notice(verdictLine(page.target.path, comparisons, pace, result.account));
    }
  } finally {
    // The next round may serve other code, so no cache may outlive this one.
    await allEnded([lasting && !run.signal.aborted ? undefined : comparer.close(), ...tabs.map((tab) => tab.close())]);
  }
}

function withoutStaleShots({ target, loads }: PageResult, { live }: Round, { run }: ShootingContext): PageResult {
  return {
    ...notCompared(target, run.settings),
    loads: { before: live.includes("before") ? {} : loads.before, after: {} },
  };
}

export function resultOfRound(pages: PageResult[], finder: Finder | undefined): RoundResult {
  return {
    pages: pages.map(({ target }) => target.path),
    code: onSides((side) => {
      const shot = pages.flatMap(({ loads }) => [...(loads[side].first?.code ?? [])]);
      return [...new Set(shot.length > 0 ? shot : finder?.code[side])];
    }),
    needs: onSides((side) => pages.some((page) => needs(side, page)) || (finder?.needs(side) ?? false)),
  };
}
