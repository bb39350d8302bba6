// What a judged page says beyond its pixels: findings, and which changed files it rendered.
import { renderedFiles } from "../explain/coverage.js";
import { type ObservedShot, pageFindings } from "../explain/findings.js";
import type { Finding } from "../model/report.js";
import type { Side } from "./take.js";
import type { Trial } from "./trial.js";

export interface Insights {
  findings: Finding[];
  rendered: Map<string, boolean | null>;
}

/** It also adds notes to the trial's causes, so it comes before they go into the report. */
export async function insightsOf(trial: Trial): Promise<Insights> {
  const { examiner, takes, target } = trial;
  const { changes } = examiner;
  const shots: ObservedShot[] = [];
  for (const slot of trial.allSlots) {
    const [pair, ruling] = [trial.pairOf(slot), trial.rulings.get(slot.key)];
    if (!pair || !ruling) continue;
    const [before, after] = await Promise.all([examiner.observe(pair.before[0]), examiner.observe(pair.after[0])]);
    const { theme, viewport, state } = slot;
    if (before && after) shots.push({ theme, viewport: viewport.name, state, before, after, causes: ruling.causes });
  }

  // An error that any load of "before" logged, or that some load of "after" did not, is not this change's doing.
  const loggedBy = (side: Side) => takes[side].flatMap(({ errors }) => (errors ? [errors] : []));
  const before = loggedBy("before").flatMap((errors) => [...errors]);
  const [first = [], ...again] = loggedBy("before").length > 0 && trial.rulings.size > 0 ? loggedBy("after") : [];
  const after = [...first].filter((error) => again.every((errors) => errors.has(error)));

  const observed = async (side: Side) => {
    const resting = trial.slots.flatMap(({ key }) => takes[side][0]?.shots.get(key) ?? []);
    return (await Promise.all(resting.map((shot) => examiner.observe(shot)))).filter((one) => one !== undefined);
  };
  const sides = [await observed("before"), await observed("after")] as const;
  const page = { page: target.path, shots, errors: { before, after }, changes };
  const insights = {
    findings: (await examiner.tolerating(() => pageFindings(page))) ?? [],
    rendered: (await examiner.tolerating(() => renderedFiles(...sides, changes))) ?? new Map(),
  };
  examiner.forgetObservations();
  return insights;
}
