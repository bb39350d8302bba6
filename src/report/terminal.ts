import { counted, printable } from "../common/text.js";
import type { Comparison, Report } from "../model/report.js";
import { unseenOf } from "./digest/account.js";
import { briefDiffOf, type CauseGroup, changeOf, furtherTextsOf, groupCauses } from "./digest/causes.js";
import { remarksOf, sourceOf, subjectOf } from "./digest/causes.js";
import { coverageOf } from "./digest/coverage.js";
import { failuresOf, findingsOf, notesOf, UNNAMED_NOISE, unstableElementsOf, warningsOf } from "./digest/remarks.js";
import type { FindingLine, Remark } from "./digest/remarks.js";
import { newsOf } from "./digest/news.js";
import { type Choice, choicesOf, notFoundOf } from "./digest/search.js";
import { axesOf, gridsOf, outcomeOf, shotAt, STATUS_WORDS } from "./digest/shots.js";
import { shardOf, sidesOf } from "./digest/sides.js";
import { verdictOf } from "./digest/verdict.js";
import { aligned, type Line, painted, type Span, type Style, widthOf, wrapped } from "./terminal-layout.js";

const MOST_ROWS = 20;
const MOST_ITEMS = 10;
const STATUS_STYLES: Record<Report["status"], Style> = {
  error: "magenta",
  changed: "red",
  unstable: "yellow",
  new: "blue",
  same: "green",
  empty: "dim",
};

export function renderTerminal(report: Report, { color, columns }: { color: boolean; columns: number }): string {
  const width = Math.max(40, columns || 80);
  const { before, after } = sidesOf(report.run);
  const coverage = coverageOf(report);
  const remarks = (items: Remark[]) => items.map((remark) => remarkLines(remark, width));
  const groups = groupCauses(report);
  const blocks: Line[][] = [
    [
      headline(report),
      ...wrapped([`${before} → ${after}`, shardOf(report.run)].filter(Boolean).join(", "), width, 2, "dim"),
    ],
    table(report, width),
    section(
      "Causes",
      causes(
        groups.filter(({ cause }) => !cause.probablyIntended),
        width,
      ),
    ),
    section("Findings", findings(findingsOf(report, "problems"), width)),
    section(
      "Snapped onto tokens",
      causes(
        groups.filter(({ cause }) => cause.probablyIntended),
        width,
      ),
    ),
    section("Unstable elements", unstableElements(report, width)),
    section(
      "Pages chosen",
      choicesOf(report).map((choice) => choiceLines(choice, width)),
    ),
    section("Found nowhere", remarks(notFoundOf(report))),
    section("Not seen", remarks(unseenOf(report))),
    section("Notes", remarks(notesOf(report))),
    section("Warnings", remarks(warningsOf(report))),
    section("Errors", remarks(failuresOf(report))),
    section("Advice", findings(findingsOf(report, "advice"), width, "dim")),
    coverage ? wrapped(`${coverage.sentence}.`, width, 0, coverage.complete ? "dim" : "yellow") : [],
  ];
  return blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map((line) => painted(line, color)).join("\n"))
    .join("\n\n");
}

/** For a watch: the verdict, and what changed since the one before. */
export function renderNews(
  report: Report,
  previous: Report,
  { color, columns }: { color: boolean; columns: number },
): string {
  const width = Math.max(40, columns || 80);
  const news = newsOf(report, previous);
  const lines = (texts: string[], style?: Style) => texts.map((text) => wrapped(text, width, 2, style));
  return [
    headline(report),
    ...section("New", lines(news.new, "red")),
    ...section("Mended", lines(news.mended, "green")),
    ...section("Still there", lines(news.still)),
  ]
    .map((line) => painted(line, color))
    .join("\n");
}

function headline(report: Report): Line {
  const { sign, label, sentence } = verdictOf(report);
  return [span(`${sign} ${label}:`, STATUS_STYLES[report.status]), span(` ${sentence}`, "bold")];
}

function span(text: string, style?: Style): Span {
  return { text: printable(text).replace(/[\n\t]/g, " "), style };
}

function section(title: string, items: Line[][]): Line[] {
  if (items.length === 0) return [];
  const hidden = items.length - MOST_ITEMS;
  const more = hidden > 0 ? [[span(`  and ${hidden} more in the report`, "dim")]] : [];
  return [[span(title, "bold")], ...items.slice(0, MOST_ITEMS).flat(), ...more];
}

function cell(shot: Comparison | undefined, brief = false): Span {
  if (!shot) return span("·", "dim");
  const { sign, word } = STATUS_WORDS[shot.status];
  return span(`${sign} ${brief ? word : outcomeOf(shot)}`, STATUS_STYLES[shot.status]);
}

/**
 * With few pages, each gets a theme-by-viewport table. With many, each gets one row, and matching pages are only
 * counted.
 */
function table(report: Report, width: number): Line[] {
  const grids = gridsOf(report);
  const { themes, viewports } = axesOf(report);
  if (grids.length <= 3) {
    return aligned(
      grids.flatMap((grid, index) => [
        ...(index > 0 ? [[]] : []),
        [span(grid.title, "bold"), ...viewports.map((viewport) => span(viewport, "dim"))],
        ...themes.map((theme) => [span(theme), ...viewports.map((viewport) => cell(shotAt(grid, theme, viewport)))]),
      ]),
    );
  }

  const notable = grids.filter(({ status }) => status !== "same");
  const across = (spanAt: (theme: Comparison["theme"], viewport: string) => Span) =>
    themes.flatMap((theme) => viewports.map((viewport) => spanAt(theme, viewport)));
  const rows = (brief: boolean) =>
    aligned([
      [span(""), ...across((theme) => span(theme, "dim"))],
      [span(""), ...across((_, viewport) => span(viewport, "dim"))],
      ...notable
        .slice(0, MOST_ROWS)
        .map((grid) => [span(grid.title), ...across((theme, at) => cell(shotAt(grid, theme, at), brief))]),
    ]);
  const full = rows(false);
  const fitting = full.every((line) => widthOf(line) <= width) ? full : rows(true);
  const pages = new Set(grids.map(({ page }) => page));
  for (const { page } of notable) pages.delete(page);
  return [
    ...(notable.length > 0 ? fitting : []),
    ...(notable.length > MOST_ROWS ? [[span(`  and ${notable.length - MOST_ROWS} more in the report`, "dim")]] : []),
    ...(pages.size > 0 ? [[span(`  ✓ ${counted(pages.size, "page is", "pages are")} the same`, "green")]] : []),
  ];
}

/** Place, element and change side by side where the window is wide enough; stacked where it is not. */
function causes(groups: CauseGroup[], width: number): Line[][] {
  const items = groups.map(({ cause, place }) => ({
    variants: span(place.variants, "dim"),
    pages: span(place.pages, "dim"),
    subject: span(subjectOf(cause), "bold"),
    change: span(changeOf(cause)),
    source: span(sourceOf(cause), "cyan"),
    remarks: span(remarksOf(cause).join("; "), cause.probablyIntended ? "dim" : "yellow"),
  }));
  const columns = aligned(
    items.slice(0, MOST_ITEMS).flatMap((item) => [
      [item.variants, item.subject, item.change],
      [item.pages, item.source, item.remarks],
    ]),
  );
  const fits = columns.every((line) => widthOf(line) <= width);
  const beside = (indent: number, first: Span, second: Span): Line[] => {
    const spans = [first, second].filter(({ text }) => text);
    const together = aligned([spans], indent);
    if (together.every((line) => widthOf(line) <= width)) return together;
    return spans.flatMap(({ text, style }) => wrapped(text, width, indent, style));
  };
  const evidence = (group: CauseGroup): Line[] => [
    ...briefDiffOf(group.cause).map(({ sign, code }) => [
      span(`    ${sign} ${code.trim()}`.slice(0, width), sign === "+" ? "green" : "red"),
    ]),
    ...furtherTextsOf(group).flatMap((text) => wrapped(text, width, 4, "yellow")),
  ];
  return items.map((item, index) =>
    (fits
      ? columns.slice(index * 2, index * 2 + 2)
      : [
          ...beside(2, item.subject, item.change),
          ...beside(4, item.source, item.remarks),
          ...beside(4, item.variants, item.pages),
        ]
    )
      .filter((line) => line.some(({ text }) => text.trim()))
      .concat(evidence(groups[index]!)),
  );
}

function findings(lines: FindingLine[], width: number, style: Style = "yellow"): Line[][] {
  return lines.map(({ rule, text, location, pages }) => {
    const head = [span(rule, style), span(location, "cyan"), span(pages, "dim")].filter((part) => part.text);
    return [...aligned([head]), ...wrapped(text, width, 4)];
  });
}

function unstableElements(report: Report, width: number): Line[][] {
  return unstableElementsOf(report).map(({ element, flag, place }) => [
    ...wrapped(`${element} varies by itself (${place}). ${flag ? "To leave it out:" : UNNAMED_NOISE}`, width, 2),
    // Never wrapped, so that it can be copied.
    ...(flag ? [[span(`    ${flag}`, "cyan")]] : []),
  ]);
}

function choiceLines(choice: Choice, width: number): Line[] {
  // Never wrapped, so that it can be copied.
  const code = choice.scenario?.split("\n").map((line) => [span(`      ${line}`, "cyan")]) ?? [];
  return [...remarkLines(choice, width), ...code];
}

function remarkLines({ text, place }: Remark, width: number): Line[] {
  return place ? [...wrapped(place, width, 2, "dim"), ...wrapped(text, width, 4)] : wrapped(text, width, 2);
}
