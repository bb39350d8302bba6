// What a change made worse on one rendered page.
import { groupBy } from "../common/grouping.js";
import type { FileChange } from "../model/file-change.js";
import type { Cause, Finding, Source, Theme } from "../model/report.js";
import { analyse, causeKey } from "./causes/style-changes.js";
import { describe } from "./describe.js";
import { contrastChange, worstContrastDrop } from "./findings/contrast.js";
import { frozenColour } from "./findings/ignored-theme.js";
import { lostMeanings, sourceOfTag } from "./findings/lost-meaning.js";
import { newOverflows } from "./findings/overflow.js";
import { newErrors } from "./findings/page-errors.js";
import { matchNodes } from "./match/match-nodes.js";
import type { Observation } from "./observation.js";

export interface ObservedShot {
  theme: Theme;
  viewport: string;
  state: string;
  before: Observation;
  after: Observation;
  /** Empty when the pixels are the same. */
  causes: Cause[];
}

export interface ObservedPage {
  page: string;
  shots: readonly ObservedShot[];
  /** Uncaught and console errors. */
  errors: { before: readonly string[]; after: readonly string[] };
  changes: readonly FileChange[];
}

/** A finding in one shot. Those with the same rule and subject fold into one. */
interface Sighting {
  rule: string;
  subject: string;
  message: string;
  source: Source | null;
  shot: ObservedShot;
}

/** It also adds the note "ignores the theme" to causes, because only here are the shots of both themes at hand. */
export function pageFindings({ page, shots, errors, changes }: ObservedPage): Finding[] {
  const sightings = shots.flatMap((shot) => [
    ...causeSightings(shot, shots, changes),
    ...overflowSightings(shot, changes),
    ...meaningSightings(shot, changes),
  ]);
  const folded = [...groupBy(sightings, ({ rule, subject }) => `${rule} ${subject}`).values()].map((group) => {
    const { rule, message, source } = group[0]!;
    const where = rule === "contrast" || rule === "overflow" ? whereSeen(group, shots) : "";
    // The line of a deleted declaration means nothing in the file as it is now.
    const line = source && !source.side ? source.line : null;
    return {
      rule,
      message: `${message}${where}.`,
      file: source?.file ?? null,
      line,
      advice: rule === "token-snap",
      page,
    };
  });
  const thrown = newErrors(errors).map((error) => ({
    rule: "page-error",
    message: `New error on the page: ${error}`,
    file: null,
    line: null,
    advice: false,
    page,
  }));
  return [...thrown, ...folded];
}

function causeSightings(
  shot: ObservedShot,
  shots: readonly ObservedShot[],
  changes: readonly FileChange[],
): Sighting[] {
  const causes = new Map(shot.causes.filter(({ kind }) => kind === "style").map((cause) => [causeKey(cause), cause]));
  if (causes.size === 0) return [];
  const { groups, geometry } = analyse(shot, shot.state, changes);
  const otherTheme = shots.find(
    (one) => one.theme !== shot.theme && one.viewport === shot.viewport && one.state === shot.state,
  );

  return groups.flatMap((group) => {
    const first = group[0]!;
    const cause = causes.get(causeKey({ ...first, ...first.values }));
    if (!cause) return [];
    const { element, property, source } = cause;
    const subject = source ? `${source.file}:${source.line} ${property}` : `${element} ${property}`;
    const found: Sighting[] = [];
    const add = (rule: string, message: string) => found.push({ rule, subject, message, source, shot });

    const frozen = otherTheme && frozenColour(first, shot, otherTheme);
    if (frozen) {
      if (!cause.notes.includes("ignores the theme")) cause.notes.unshift("ignores the theme");
      const followed = cause.beforeToken ? ` through ${cause.beforeToken}` : "";
      add(
        "ignores-theme",
        `The ${property} of ${element} is ${frozen} in both themes; it followed the theme${followed}`,
      );
    }
    const drop = worstContrastDrop(group, geometry);
    if (drop) {
      add(
        "contrast",
        `The contrast of ${describe(drop.text)} fell ${contrastChange(drop)}, below the ${drop.least} of WCAG AA`,
      );
    }
    if (cause.probablyIntended) {
      add(
        "token-snap",
        `The ${property} of ${element} snapped from ${cause.before} to ${cause.after} (${cause.afterToken}), probably on purpose`,
      );
    }
    return found;
  });
}

function overflowSightings(shot: ObservedShot, changes: readonly FileChange[]): Sighting[] {
  const spills = ({ nodes }: Observation) => JSON.stringify(nodes.flatMap(({ spill }) => spill ?? []));
  if (spills(shot.before) === spills(shot.after)) return [];
  return newOverflows(analyse(shot, shot.state, changes)).flatMap(({ node, problem, cause }) => {
    // A text that varies by itself may overflow on one load and fit on the next.
    if (!cause && !shot.causes.some(({ source }) => source)) return [];
    const source = cause?.source ?? null;
    const element = node.parent ? describe(node, source?.file) : "The page";
    const subject = source ? `${source.file}:${source.line}` : element;
    return [{ rule: "overflow", subject, message: `${element} now ${problem}`, source, shot }];
  });
}

function meaningSightings(shot: ObservedShot, changes: readonly FileChange[]): Sighting[] {
  // Skip an older run, which recorded no roles, and a forced state, which has the same roles as the resting shot.
  if (!shot.before.hasBehaviours || shot.state === "hover" || shot.state === "focus") return [];
  return lostMeanings(matchNodes(shot.before, shot.after)).map(({ node, successor, loss }) => {
    const source = sourceOfTag(successor, shot.after, changes);
    const subject = `${source ? `${source.file}:${source.line}` : describe(node)} ${loss}`;
    return { rule: "lost-meaning", subject, message: `${describe(node)} ${loss}`, source, shot };
  });
}

/** Names the shots of a finding, such as " (dark, narrow)". A theme or viewport is left out if all of them have it. */
function whereSeen(sightings: Sighting[], shots: readonly ObservedShot[]): string {
  const parts = (["theme", "viewport", "state"] as const).flatMap((aspect) => {
    const seen = new Set(sightings.map(({ shot }) => shot[aspect]));
    return seen.has("default") || shots.every((shot) => seen.has(shot[aspect])) ? [] : [[...seen].join(" + ")];
  });
  return parts.length > 0 ? ` (${parts.join(", ")})` : "";
}
