// The one place that decides what status a comparison has.
import type { Comparison, Report, RunFacts } from "../model/report.js";
import type { Sides } from "../model/sides.js";
import { runStatus } from "../model/status.js";

/** What came of shooting one side. */
export type SideOutcome = { kind: "shot" } | { kind: "not-shot" } | { kind: "missing" | "failed"; message: string };

/** What was measured on a pair of shots. "Differs" always means by more than the user tolerates. */
export interface PixelEvidence {
  differs: boolean;
  /** Whether it still differs with the elements that vary by themselves left out. */
  differsBeyondNoise: boolean;
  /** Whether one of those elements was restyled as well. */
  noiseWasRestyled: boolean;
  /** Whether the noisy elements cover so much that almost nothing is left to compare. */
  noiseHidesPage?: boolean;
  /** Whether a shown element has another cursor, pointer events, transition, animation or truncation. */
  behavesDifferently?: boolean;
  /** Whether part of the page would not hold still. */
  keepsMoving: boolean;
}

export interface Evidence extends Sides<SideOutcome> {
  /** Undefined unless both sides were shot and compared. */
  pixels: PixelEvidence | undefined;
  beforeKind: RunFacts["before"]["kind"];
}

export type Decision = Pick<Comparison, "status" | "message">;

const NOISE_HIDES_PAGE =
  "Could not tell: nearly all of the page varies on identical code.\n" +
  "Fix the data that it shows, or give what varies a fixed size and pass it to --mask.";

const firstLine = (text: string) => text.split("\n")[0];

export function decideStatus({ before, after, pixels, beforeKind }: Evidence): Decision {
  if (pixels) {
    const status = statusOfPixels(pixels);
    if (status === "unstable" && pixels.noiseHidesPage) return { status: "error", message: NOISE_HIDES_PAGE };
    return {
      status,
      message:
        pixels.behavesDifferently && !pixels.differs ? "No pixel differs, but an element behaves differently." : null,
    };
  }
  if (after.kind === "missing" && before.kind === "shot") {
    return { status: "changed", message: `The page exists only on the "before" side. ${firstLine(after.message)}` };
  }
  if ("message" in after) return { status: "error", message: after.message };
  if (after.kind === "shot" && before.kind === "missing") {
    return { status: "new", message: `The page exists only on the "after" side. ${firstLine(before.message)}` };
  }
  if ("message" in before) return { status: "error", message: `On the "before" side: ${before.message}` };
  if (after.kind === "shot" && before.kind === "not-shot" && beforeKind === "baseline") {
    return { status: "new", message: "The baseline has no such shot." };
  }
  return { status: "error", message: "Not compared: the run stopped first." };
}

export function statusOfPixels(pixels: PixelEvidence): "same" | "changed" | "unstable" {
  if (pixels.behavesDifferently) return "changed";
  if (!pixels.differs) return pixels.keepsMoving ? "unstable" : "same";
  return pixels.differsBeyondNoise || pixels.noiseWasRestyled ? "changed" : "unstable";
}

/** Takes back every "same" of a run that lacks the proof for it. */
export function withdrawSame(report: Report, reason: string, errors = report.errors): Report {
  const comparisons = report.comparisons.map((comparison): Comparison =>
    comparison.status === "same"
      ? { ...comparison, status: "error", message: `Could not tell: ${reason}.` }
      : comparison,
  );
  return { ...report, comparisons, errors, status: runStatus({ comparisons, errors }) };
}
