// Reads a stored run as the "before" side, and keeps in a run what that takes.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { digestOf } from "../common/digest.js";
import { UserError } from "../common/user-error.js";
import { copyObservations } from "../explain/observation-store.js";
import type { Comparison, Report, RunFacts } from "../model/report.js";
import { isWholePng, sizeOfPng } from "../png/header.js";
import { OBSERVED } from "../report/output-names.js";
import { copyInto } from "./comparisons.js";
import type { Slot } from "./slots.js";
import { shotName, type Take } from "./take.js";
import type { Trial } from "./trial.js";

// Not ".png": these frames are no result, and nothing should list them as one.
const FRAME = ".frame";

export interface Baseline {
  dir: string;
  report: Report;
}

/** The "after" side of a stored page, as far as it has shots of the same matrix. */
export async function takeFromBaseline({ dir, report }: Baseline, trial: Trial): Promise<Take> {
  const take: Take = { shots: new Map(), failures: new Map(), errors: undefined };
  const stored = report.comparisons.filter(({ page }) => page === trial.target.path);
  for (const resting of trial.slots) {
    const { after, layoutHeight } = stored.find((one) => isOf(one, resting)) ?? {};
    const hasSameViewport = report.run.viewports.some((viewport) => isDeepStrictEqual(viewport, resting.viewport));
    // A failed page has a picture too, but no layout.
    if (!after || !layoutHeight || !hasSameViewport) continue;
    const folder = after.slice(0, after.lastIndexOf("/"));
    for (const slot of trial.withForcedStates(resting)) {
      const name = slot === resting ? after.replace(/\.png$/, "") : shotName(folder, "after", slot.key);
      const file = slot === resting ? join(dir, after) : join(dir, OBSERVED, name + FRAME);
      const png = slot === resting ? await readFile(file) : await readFile(file).catch(() => undefined);
      if (!png) continue;
      checkIsWholePng(png, file);
      take.shots.set(slot.key, {
        file,
        digest: digestOf(png),
        size: sizeOfPng(png),
        layoutHeight,
        origin: { x: 0, y: 0 },
        notes: [],
        observed: { dir: join(dir, OBSERVED), name },
      });
    }
  }
  return take;
}

function isOf({ theme, viewport, state }: Comparison, slot: Slot): boolean {
  return theme === slot.theme && viewport === slot.viewport.name && state === slot.state;
}

function checkIsWholePng(png: Buffer, file: string): void {
  if (isWholePng(png)) return;
  throw new UserError(`${file} is not a whole PNG image.`, "Fetch the baseline again, or record a new one.");
}

export function baselineWarnings({ report }: Baseline, browser: RunFacts["browser"]): string[] {
  const stored = report.run.browser;
  if (!stored || !browser || isDeepStrictEqual(stored, browser)) return [];
  const [then, now] = [stored, browser].map(({ name, version, platform }) => `${name} ${version} on ${platform}`);
  return [`The baseline was shot with ${then}, and this run with ${now}. Pixels may differ for that reason alone.`];
}

/** @param withStates Forced states triple a run's size, so only a run in a chain of baselines keeps them. */
export async function keepForBaseline(trial: Trial, dir: string, withStates: boolean): Promise<void> {
  const [after] = trial.takes.after;
  for (const resting of trial.slots) {
    for (const slot of withStates ? trial.withForcedStates(resting) : [resting]) {
      const shot = after?.shots.get(slot.key);
      if (!shot) continue;
      const { dir: from, name } = shot.observed;
      if (slot !== resting) await copyInto(shot.file, join(dir, OBSERVED, name + FRAME));
      await trial.examiner.tolerating(() => copyObservations(from, join(dir, OBSERVED), [name]));
    }
  }
}
