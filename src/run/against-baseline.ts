import { basename } from "node:path";
import { readStoredRun } from "../report/stored-run.js";
import { baselineWarnings, takeFromBaseline } from "./baseline.js";
import { describeCheckout } from "./describe-checkout.js";
import type { Session } from "./session.js";
import type { Trial } from "./trial.js";

/** "Before" is the "after" side of an earlier run. */
export async function compareWithBaseline(session: Session, dir: string): Promise<void> {
  const { facts, host } = session;
  session.phase("prepare", "Signing in");
  const report = await readStoredRun(dir);
  facts.before = { kind: "baseline", label: basename(dir), commit: report?.run.after.commit ?? null };
  // The same moment as then, or every date on a page would differ.
  const clock = new Date(report?.run.clock ?? Number.NaN);
  if (!Number.isNaN(clock.getTime())) session.clock = clock;
  session.beginTabs();
  const root = await describeCheckout(session);
  // A repeat has to see live data, to tell what moves by itself.
  const after = { app: await session.connect("after", { replay: false }), signal: host.signal };
  await session.prepare(after.app, root);

  const baseline = report && { dir, report };
  if (!baseline)
    session.warn(`There is no run in ${basename(dir)}, so every shot is new. Keep this run as the baseline.`);
  else baselineWarnings(baseline, facts.browser).forEach(session.warn);

  session.phase("shoot", "Shooting");
  for (const trial of session.trials) {
    if (baseline) trial.takes.before = [await takeFromBaseline(baseline, trial)];
    await session.shoot(trial, "after", after);
    await trial.judge();
    await session.repeatIfDoubtful(trial, "after", after);
    if (lacksForcedStates(trial)) {
      session.warn("Hover and focus were not compared: only a run made with --baseline keeps them. This run does.");
    }
  }
}

function lacksForcedStates(trial: Trial): boolean {
  const [[before], [after]] = [trial.takes.before, trial.takes.after];
  return trial.slots.some(
    (resting) =>
      before?.shots.has(resting.key) &&
      trial.withForcedStates(resting).some(({ key }) => after?.shots.has(key) && !before.shots.has(key)),
  );
}
