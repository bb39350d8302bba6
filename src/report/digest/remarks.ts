// Everything that a report says besides its verdict and causes, without repeats.
import { distinct, groupAlike } from "../../common/grouping.js";
import { counted } from "../../common/text.js";
import type { Comparison, Finding, Report } from "../../model/report.js";
import { overriddenOf } from "./account.js";
import { groupCauses } from "./causes.js";
import { onPages, placeOf, placeText } from "./shots.js";

export interface Remark {
  text: string;
  /** The shots that it is about. Empty when it is about the run. */
  place: string;
}

export function failuresOf(report: Report): Remark[] {
  const ofShots = remarksOn(report, (shot) => (shot.status === "error" ? [shot.message ?? "The shot failed."] : []));
  return [...ofTheRun(report.errors), ...ofShots];
}

export function notesOf(report: Report): Remark[] {
  return [...overriddenOf(report), ...notesOnShots(report)];
}

function notesOnShots(report: Report): Remark[] {
  const all = remarksOn(report, ({ status, message, notes }) =>
    message && status !== "error" ? [message, ...notes] : notes,
  );
  // Show only the first note on hidden content. Each shot keeps its own, and they would fill the summary of a large run.
  const [first, ...more] = all.filter(({ text }) => text.includes(" scrolled out of view in "));
  if (!first || more.length < 2) return all;
  const text = `${first.text} ${counted(more.length, "more such note")} are with their shots in the report.`;
  return all.flatMap((remark) => (remark === first ? { ...first, text } : more.includes(remark) ? [] : remark));
}

export function warningsOf(report: Report): Remark[] {
  return ofTheRun(report.warnings);
}

function ofTheRun(texts: string[]): Remark[] {
  return distinct(texts).map((text) => ({ text, place: "" }));
}

function remarksOn(report: Report, textsOf: (shot: Comparison) => string[]): Remark[] {
  const all = report.comparisons.flatMap((shot) => textsOf(shot).map((text) => ({ shot, text })));
  return groupAlike(all, ({ text }) => text).map((group) => ({
    text: group[0].text,
    place: placeOfAll(group, report),
  }));
}

function placeOfAll(group: { shot: Comparison }[], report: Report): string {
  const shots = group.map(({ shot }) => shot);
  return placeText(placeOf(shots, report));
}

export function unstableElementsOf(report: Report): { element: string; flag: string | undefined; place: string }[] {
  const all = report.comparisons.flatMap((shot) => shot.unstable.map((element) => ({ shot, ...element })));
  return groupAlike(all, ({ mask }) => mask).map((group) => ({
    element: group[0].element,
    flag: maskFlag(group[0].mask),
    place: placeOfAll(group, report),
  }));
}

export const UNNAMED_NOISE =
  "No element could be named for it. Find it in the diff image, and pass its selector to --mask.";

/**
 * A --mask flag, quoted for a POSIX shell. Returns undefined if there is no selector, because the element is unknown.
 */
export function maskFlag(selector: string): string | undefined {
  if (!selector) return undefined;
  if (selector.includes("'") && !/["$`\\!]/.test(selector)) return `--mask "${selector}"`;
  return `--mask '${selector.replaceAll("'", String.raw`'\''`)}'`;
}

export interface FindingLine extends Pick<Finding, "rule"> {
  text: string;
  /** "src/Card.module.css:4", or empty. */
  location: string;
  pages: string;
}

/** The findings that are not shown with a cause. Findings about the same place stay together. */
export function findingsOf(report: Report, kind: "problems" | "advice"): FindingLine[] {
  const told = new Set(groupCauses(report).flatMap(({ findings }) => findings));
  const own = report.findings.filter((finding) => finding.advice === (kind === "advice") && !told.has(finding));
  const byPlace = groupAlike(own, ({ file, line }) => [file, line]).flat();
  return groupAlike(byPlace, ({ rule, message, file, line }) => [rule, message, file, line]).map((group) => {
    const { rule, message, suggestion, file, line } = group[0];
    return {
      rule,
      text: suggestion && !message.includes(suggestion) ? `${message} Use ${suggestion}.` : message,
      location: file === null ? "" : line === null ? file : `${file}:${line}`,
      pages: onPages(
        group.flatMap(({ page }) => page ?? []),
        report,
      ),
    };
  });
}
