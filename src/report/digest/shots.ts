// How comparisons are named, ordered and laid out, in every output alike.
import { distinct, groupAlike } from "../../common/grouping.js";
import { counted, listed } from "../../common/text.js";
import type { Box, Comparison, Report, Status, Theme } from "../../model/report.js";
import { WORST_FIRST, worstStatus } from "../../model/status.js";
import { focusOf } from "../framing.js";

/** Each status has a sign and a word, so that none relies on colour. */
export const STATUS_WORDS: Record<Status, { sign: string; word: string }> = {
  error: { sign: "!", word: "failed" },
  changed: { sign: "≠", word: "changed" },
  unstable: { sign: "~", word: "unstable" },
  new: { sign: "+", word: "new" },
  same: { sign: "✓", word: "same" },
};

/** One page in one state: a theme-by-viewport table. */
export interface Grid {
  page: string;
  state: string;
  /** "/dashboard/1", or "/dashboard/1 (hover)". */
  title: string;
  status: Status;
  shots: Comparison[];
}

function severity({ status }: { status: Status }): number {
  return WORST_FIRST.indexOf(status);
}

export function axesOf({ run, comparisons }: Report): { themes: Theme[]; viewports: string[] } {
  return {
    themes: distinct([...run.themes, ...comparisons.map(({ theme }) => theme)]),
    viewports: distinct([...run.viewports.map(({ name }) => name), ...comparisons.map(({ viewport }) => viewport)]),
  };
}

/**
 * Sorts the worst status first, then the page with the most changed pixels, then a page's resting state before its
 * others.
 */
export function gridsOf({ comparisons }: Report): Grid[] {
  const pixelsOfPage = new Map<string, number>();
  for (const { page, changedPixels } of comparisons)
    pixelsOfPage.set(page, (pixelsOfPage.get(page) ?? 0) + changedPixels);
  const pixels = ({ page }: Grid) => pixelsOfPage.get(page) ?? 0;
  const forced = ({ state }: Grid) => Number(state !== "default");
  return groupAlike(comparisons, ({ page, state }) => [page, state])
    .map((shots) => {
      const { page, state } = shots[0];
      const title = state === "default" ? page : `${page} (${state})`;
      return { page, state, title, status: worstStatus(shots) ?? "same", shots };
    })
    .sort((a, b) => severity(a) - severity(b) || pixels(b) - pixels(a) || forced(a) - forced(b));
}

export function shotAt({ shots }: Grid, theme: Theme, viewport: string): Comparison | undefined {
  return shots.find((shot) => shot.theme === theme && shot.viewport === viewport);
}

/**
 * Sorts the worst status first. Within a status, each page's worst shot comes before any page's second, so that a
 * shortened list covers many pages.
 */
export function mostTellingFirst({ comparisons }: Report): Comparison[] {
  const byPixels = comparisons.toSorted((a, b) => b.changedPixels - a.changedPixels);
  return groupAlike(byPixels, ({ page, state, status }) => [page, state, status])
    .flatMap((shots) => shots.map((shot, turn) => ({ shot, turn })))
    .sort((a, b) => severity(a.shot) - severity(b.shot) || a.turn - b.turn)
    .map(({ shot }) => shot);
}

/** "dark, narrow", or "dark, narrow, hover". */
export function variantOf({ theme, viewport, state }: Comparison): string {
  return [theme, viewport, ...(state === "default" ? [] : [state])].join(", ");
}

/** "412 px", for a shot in which pixels differ. */
export function amountOf({ changedPixels }: Comparison): string {
  return changedPixels > 0 ? counted(changedPixels, "px", "px") : "";
}

/** "changed 412 px". */
export function outcomeOf(shot: Comparison): string {
  return `${STATUS_WORDS[shot.status].word} ${amountOf(shot)}`.trim();
}

/** Where some shots are. The pages are left out when the run has only one. */
export interface Place {
  /** "dark, desktop + narrow". */
  variants: string;
  pages: string;
}

export function placeOf(shots: Comparison[], report: Report): Place {
  const axes = axesOf(report);
  const themes = axes.themes.flatMap((theme) => {
    const viewports = axes.viewports.filter((name) => shots.some((s) => s.theme === theme && s.viewport === name));
    return viewports.length > 0 ? [{ theme, viewports: viewports.join(" + ") }] : [];
  });
  const matrix = groupAlike(themes, ({ viewports }) => viewports)
    .map((alike) => `${alike.map(({ theme }) => theme).join(" + ")}, ${alike[0].viewports}`)
    .join("; ");
  const states = distinct(shots.map(({ state }) => state));
  return {
    variants: states.includes("default") ? matrix : `${states.join(" + ")}: ${matrix}`,
    pages: onPages(
      shots.map(({ page }) => page),
      report,
    ),
  };
}

export function placeText({ variants, pages }: Place): string {
  return pages ? `${variants} ${pages}` : variants;
}

/**
 * Words the pages as "on /a, /b", or nothing if the run has one page. Without "on", the home page would be a stray
 * slash.
 */
export function onPages(pages: string[], { comparisons }: Report): string {
  const hasManyPages = comparisons.some(({ page }) => page !== comparisons[0]?.page);
  return hasManyPages && pages.length > 0 ? `on ${listed(distinct(pages), 2)}` : "";
}

/** Image pixels to a CSS pixel. */
export function scaleOf(shot: Comparison, { run }: Report): number {
  return run.viewports.find(({ name }) => name === shot.viewport)?.scale || 1;
}

/** Where to look first. */
export function highlightOf({ causes, regions, unstable }: Comparison, cause = causes[0]): Box | undefined {
  return (cause && focusOf(cause, regions)) ?? regions[0] ?? unstable[0]?.box;
}
