import { describeHead, findCheckout } from "../git/checkout.js";
import { hasJournal } from "../git/pop.js";
import type { Session } from "./session.js";

/** For a run that does not need git: names the commit if there is one, and gives the repository's root. */
export async function describeCheckout(session: Session): Promise<string | undefined> {
  const checkout = await findCheckout(session.settings.cwd).catch(() => undefined);
  if (!checkout) return undefined;
  session.facts.after = await describeHead(checkout).catch(() => session.facts.after);
  if (await hasJournal(checkout)) {
    session.warn(
      "Another run has set this checkout's changes aside, so a server that builds from it shows the old code. " +
        "If that run was killed, `mb-visual-check recover` puts them back.",
    );
  }
  return checkout.root;
}
