import type { Host, Progress } from "../common/host.js";
import { UserError } from "../common/user-error.js";
import type { Settings } from "../config/settings.js";
import { requireCheckout } from "../git/require-checkout.js";
import { checkOutFolder } from "../report/run-folder.js";
import { withCheckoutLocked } from "../sides/take-over-checkout.js";
import { Session } from "../watch/session.js";
import { type Watcher, watchLoop } from "../watch/watch-loop.js";
import { refuseBlindSearch } from "./check.js";

/** Compares after each build, until the host's signal aborts. */
export async function watch(given: Settings, host: Host, watcher: Watcher): Promise<void> {
  refuseWhatCannotBeWatched(given);
  const { progress } = host;
  // People work in their own browser meanwhile, so their colour scheme is never written.
  const settings = { ...given, sharedAccount: true, storybook: undefined };
  if (given.storybook)
    progress.notice("Storybook is left out of a watch, since its turn would set your work aside after each save.");
  const checkout = await requireCheckout(settings.cwd);
  await checkOutFolder(settings.out);
  await withCheckoutLocked(checkout, progress, async () => {});

  const session = await Session.open(settings, host, checkout);
  // The steps of a comparison are the same each time, and would only push the verdicts off the screen.
  const quiet: Progress = {
    step: (text) => progress.debug(text),
    detail: (text) => progress.debug(text),
    debug: (text) => progress.debug(text),
    notice: (text) => progress.notice(text),
  };
  try {
    await watchLoop(session, { ...host, progress: quiet }, watcher);
  } finally {
    await session.close();
  }
}

function refuseWhatCannotBeWatched(settings: Settings): void {
  refuseBlindSearch(settings);
  const flag =
    (settings.before.kind !== "git" && "--before-url or --baseline") ||
    (settings.rebuild && "--rebuild") ||
    (settings.shard && "--shard");
  if (flag)
    throw new UserError(
      `--watch cannot be used with ${flag}: it follows a dev server that builds this checkout.`,
      "Leave one of them out.",
    );
}
