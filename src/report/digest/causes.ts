// One line for each cause, however many shots show it.
import { distinct, groupAlike } from "../../common/grouping.js";
import type { Cause, Comparison, Report } from "../../model/report.js";
import { type Place, placeOf } from "./shots.js";

export interface CauseGroup {
  /** What holds in every shot: a value that differs between them, as a token's does by theme, is null. */
  cause: Cause;
  place: Place;
  /** The shot that shows it best, and its index among that shot's causes. */
  example: { shot: Comparison; index: number };
}

/** Those with a remark against them first; what was probably intended, or could not be explained, last. */
export function groupCauses(report: Report): CauseGroup[] {
  const sightings = report.comparisons.flatMap((shot) => shot.causes.map((cause, index) => ({ shot, cause, index })));
  return groupAlike(sightings, ({ shot, cause }) => [shot.state, identityOf(cause)])
    .map((group) => {
      const best = group.reduce((a, b) => (weightOf(b) > weightOf(a) ? b : a));
      const shared = (side: "before" | "after") =>
        group.every(({ cause }) => cause[side] === best.cause[side]) ? best.cause[side] : null;
      const cause: Cause = {
        ...best.cause,
        before: shared("before"),
        after: shared("after"),
        notes: distinct([best, ...group].flatMap((sighting) => sighting.cause.notes)).slice(0, 4),
        probablyIntended: group.every((sighting) => sighting.cause.probablyIntended),
      };
      const rank = group.reduce((least, { index }) => Math.min(least, index), Infinity);
      return { cause, shots: group.map(({ shot }) => shot), example: { shot: best.shot, index: best.index }, rank };
    })
    .sort((a, b) => tierOf(a.cause) - tierOf(b.cause) || a.rank - b.rank || b.shots.length - a.shots.length)
    .map(({ cause, shots, example }) => ({ cause, example, place: placeOf(shots, report) }));
}

function identityOf(cause: Cause): unknown {
  const values =
    cause.beforeToken === cause.afterToken
      ? [cause.before, cause.after, cause.afterToken]
      : [cause.beforeToken ?? cause.before, cause.afterToken ?? cause.after];
  // One line of source may style differently named elements on different pages.
  return [cause.kind, cause.property, values, sourceOf(cause) || cause.element];
}

function weightOf({ cause }: { cause: Cause }): number {
  return cause.notes.length * 1e6 + cause.count;
}

function tierOf({ probablyIntended, kind, notes }: Cause): number {
  if (probablyIntended) return 3;
  if (kind === "unknown") return 2;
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

/** "src/Card.module.css:4". Empty when there is none. */
export function sourceOf({ source }: Cause): string {
  return source ? `${source.file}:${source.line}${source.side === "before" ? " (deleted)" : ""}` : "";
}

export function remarksOf({ notes, probablyIntended, kind, source }: Cause): string[] {
  const intended = probablyIntended && !notes.some((note) => note.includes("probably intended"));
  return [
    ...notes,
    ...(intended ? ["probably intended"] : []),
    ...(kind === "style" && !source ? ["source not found"] : []),
  ];
}

/** A cause on one line of plain text. */
export function causeText(cause: Cause): string {
  return [subjectOf(cause), changeOf(cause), sourceOf(cause), remarksOf(cause).join("; ")].filter(Boolean).join("  ");
}
