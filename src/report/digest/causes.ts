// One line for each cause, however many shots show it.
import { componentOfFile } from "../../common/component-name.js";
import { IMAGE } from "../../common/file-kinds.js";
import { distinct, groupAlike } from "../../common/grouping.js";
import type { Cause, Comparison, Finding, Report } from "../../model/report.js";
import { onSides, type Side } from "../../model/sides.js";
import { type Place, placeOf } from "./shots.js";

export interface CauseGroup {
  /**
   * The facts that are equal in every shot. A token's value is null if it differs between shots, as it does by theme.
   */
  cause: Cause;
  place: Place;
  /** The shot that shows it best, and its index among that shot's causes. */
  example: { shot: Comparison; index: number };
  /** What the checklist and the page found about the same declaration. */
  findings: Finding[];
}

/**
 * Sorts causes: those with a warning first, and those that were probably intended or are unexplained last. A
 * component's causes stay together.
 */
export function groupCauses(report: Report): CauseGroup[] {
  const sightings = report.comparisons.flatMap((shot) => shot.causes.map((cause, index) => ({ shot, cause, index })));
  const groups = groupAlike(sightings, ({ shot, cause }) => [isForced(shot) && shot.state, identityOf(cause)])
    .map((group) => {
      const best = group.reduce((a, b) => (weightOf(b) > weightOf(a) ? b : a));
      const notes = distinct([best, ...group].flatMap((sighting) => sighting.cause.notes)).slice(0, 4);
      const isIdle = best.cause.kind === "style" && group.every(({ cause }) => cause.regions.length === 0);
      const cause: Cause = {
        ...best.cause,
        ...valuesOf(best, group),
        notes: isIdle && notes.length === 0 ? [IDLE] : notes,
        probablyIntended: group.every((sighting) => sighting.cause.probablyIntended),
      };
      const rank = group.reduce((least, { index }) => Math.min(least, index), Infinity);
      const findings = report.findings.filter((finding) => group.some((one) => isAbout(finding, one.cause)));
      const example = { shot: best.shot, index: best.index };
      return { cause, shots: group.map(({ shot }) => shot), example, findings, rank };
    })
    .sort((a, b) => tierOf(a.cause) - tierOf(b.cause) || a.rank - b.rank || b.shots.length - a.shots.length)
    .map(({ cause, shots, example, findings }) => ({ cause, example, findings, place: placeOf(shots, report) }));
  return groupAlike(groups, ({ cause }) => [
    cause.probablyIntended,
    componentOf(cause) ?? groups.findIndex((one) => one.cause === cause),
  ]).flat();
}

const IDLE = "no effect in these shots";
const SIZES = ["width", "height"];
/** Findings of these rules only repeat the cause's own notes. */
const SAID_BY_CAUSE = ["ignores-theme", "contrast", "token-snap"];

const isForced = ({ state }: Comparison) => state === "hover" || state === "focus";

export function componentOf({ component, source }: Cause): string | undefined {
  return component ?? (source ? componentOfFile(source.file) : undefined);
}

function identityOf(cause: Cause): unknown {
  const { kind, property, element, source } = cause;
  if (SIZES.includes(property ?? "")) return ["size", element, source?.file];
  // One line of source may style differently named elements, and give another value at each width.
  if (source && kind === "style") return [property, sourceOf(cause), cause.probablyIntended];
  const values =
    cause.beforeToken === cause.afterToken
      ? [cause.before, cause.after, cause.afterToken]
      : [cause.beforeToken ?? cause.before, cause.afterToken ?? cause.after];
  return [kind, property, values, sourceOf(cause) || element];
}

type Sighting = { shot: Comparison; cause: Cause };

function valuesOf(best: Sighting, group: Sighting[]): Partial<Cause> {
  const [width, height] = SIZES.map((name) =>
    group.find(({ shot, cause }) => shot === best.shot && cause.property === name),
  );
  if (width && height) {
    const values = onSides((side) => `${width.cause[side]} × ${height.cause[side]}`);
    return { property: "width × height", ...values, beforeToken: null, afterToken: null };
  }
  const isShared = (side: Side) =>
    !best.cause[`${side}Token`] || group.every(({ cause }) => cause[side] === best.cause[side]);
  return onSides((side) => (isShared(side) ? best.cause[side] : null));
}

function isAbout({ rule, file, line, was, advice }: Finding, { source, kind }: Cause): boolean {
  if (!source || kind !== "style" || (advice && rule !== "token-snap") || rule === "off-token") return false;
  // A finding on a page has no line where the declaration was deleted.
  if (source.side)
    return (was?.file === source.file && was.line === source.line) || (file === source.file && line === null);
  return (
    (file === source.file && line === source.line) ||
    (rule === "overriding-prop" && was?.file === source.file && was.line === source.line)
  );
}

/** The texts of a cause's findings that the cause does not already say. */
export function furtherTextsOf({ findings }: CauseGroup): string[] {
  return distinct(
    findings.filter(({ rule }) => !SAID_BY_CAUSE.includes(rule)).map(({ rule, message }) => `${rule}: ${message}`),
  );
}

function weightOf({ cause }: { cause: Cause }): number {
  return cause.notes.length * 1e6 + Number(cause.regions.length > 0) * 1e5 + cause.count;
}

function tierOf({ probablyIntended, kind, notes }: Cause): number {
  if (probablyIntended) return 3;
  if (kind === "unknown" || notes[0] === IDLE) return 2;
  return notes.length > 0 ? 0 : 1;
}

/** 'h3 "Revenue" and 7 more'. */
export function subjectOf({ element, count }: Cause): string {
  return count > 1 ? `${element} and ${count - 1} more` : element;
}

/** The property, or else what happened to the element. */
export function aspectOf({ kind, property }: Cause): string {
  const words = { style: "style", text: "text", added: "added", removed: "removed", moved: "moved" };
  return property ?? (kind === "unknown" ? "cause not found" : words[kind]);
}

/** "--mb-color-text-primary (#f2f3f4)". */
export function valueOf(cause: Cause, side: "before" | "after"): string {
  const [value, token] = [cause[side], cause[`${side}Token`]];
  if (token !== null) return value === null ? token : `${token} (${value})`;
  return value || "none";
}

export function hasValues(cause: Cause): boolean {
  return [cause.before, cause.after, cause.beforeToken, cause.afterToken].some((value) => value !== null);
}

/** "color  --mb-color-text-primary (#f2f3f4) → #303d46". */
export function changeOf(cause: Cause): string {
  const values = hasValues(cause) ? `  ${valueOf(cause, "before")} → ${valueOf(cause, "after")}` : "";
  return aspectOf(cause) + values;
}

/** "src/Card.module.css:4". Returns an empty result when there is none. */
export function sourceOf({ source }: Cause): string {
  if (!source || IMAGE.test(source.file)) return source?.file ?? "";
  return `${source.file}:${source.line}${source.side === "before" ? " (deleted)" : ""}`;
}

export function remarksOf({ notes, probablyIntended, kind, source }: Cause): string[] {
  const intended = probablyIntended && !notes.some((note) => note.includes("probably intended"));
  return [
    ...notes,
    ...(intended ? ["probably intended"] : []),
    ...(kind === "style" && !source ? ["source not found"] : []),
  ];
}

/** The added and removed lines nearest to the source, for an output with little room. */
export function briefDiffOf({ diff = [], source }: Cause): NonNullable<Cause["diff"]> {
  const own = diff.find(({ sign, line }) => line === source?.line && sign === (source.side ? "-" : "+"));
  const edited = diff.filter(({ sign }) => sign !== " ");
  return edited.length <= 2
    ? edited
    : edited.filter((line, at) => line === own || (at === 0 && line.sign !== own?.sign));
}

/** A cause on one line of plain text. */
export function causeText(cause: Cause): string {
  return [subjectOf(cause), changeOf(cause), sourceOf(cause), remarksOf(cause).join("; ")].filter(Boolean).join("  ");
}
