import { describeHead, findCheckout } from "../git/checkout.js";
import { hasJournal } from "../git/pop.js";
import type { RunFacts } from "../model/report.js";
import type { RunContext } from "./source.js";

const UNKNOWN: RunFacts["after"] = { commit: null, branch: null, uncommitted: false };

/** For a run that does not need git: the checkout and its commit, if there is one. */
export async function describeCheckout({ settings, warn }: RunContext) {
  const checkout = await findCheckout(settings.cwd).catch(() => undefined);
  if (!checkout) return { checkout, after: UNKNOWN };
  if (await hasJournal(checkout)) {
    warn(
      "Another run has set this checkout's changes aside, so a server that builds from it shows the old code. " +
        "If that run was killed, `mb-visual-check recover` puts them back.",
    );
  }
  return { checkout, after: await describeHead(checkout).catch(() => UNKNOWN) };
}
