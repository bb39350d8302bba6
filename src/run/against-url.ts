import { UserError } from "../common/user-error.js";
import { describeCheckout } from "./describe-checkout.js";
import type { Session } from "./session.js";

/** "Before" is a second running instance. */
export async function compareWithUrl(session: Session, url: string): Promise<void> {
  const { signal } = session.host;
  if (url === session.settings.url) {
    throw new UserError(`--before-url is the app itself, ${url}.`, "Give it the address of a second instance.");
  }
  session.facts.before = { kind: "url", label: url, commit: null };
  session.phase("prepare", "Signing in");
  session.beginTabs();
  const root = await describeCheckout(session);
  // Two instances may differ in their backends, so they share only what the run itself, or its other workers, disturb.
  const after = { app: await session.connect("after", { replay: "recents" }), signal };
  const before = { app: await session.connect("before", { replay: "recents" }), signal };
  await session.prepare(after.app, root);

  session.phase("shoot", "Shooting both instances");
  for (const trial of session.trials) {
    await session.shoot(trial, "after", after);
    if (!trial.needsBefore) continue;
    await session.shoot(trial, "before", before);
    await trial.judge();
    await session.repeatIfDoubtful(trial, "before", before);
    await session.conclude(trial, after);
  }
}
