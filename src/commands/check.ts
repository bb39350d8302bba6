import type { Browser } from "@playwright/test";
import { launchBrowser, LONGEST_CLOSE_MS } from "../capture/launch.js";
import { inBackground, within } from "../common/abort.js";
import type { Host } from "../common/host.js";
import { UserError } from "../common/user-error.js";
import { findRepositoryRoot } from "../config/config-file.js";
import { hasNamedPages } from "../config/pages.js";
import type { Settings } from "../config/settings.js";
import type { RunResult } from "../run/publish.js";

/** Compares the pages and writes the reports. A failure while it prepares is thrown; a later one is reported. */
export async function runCheck(settings: Settings, host: Host): Promise<RunResult> {
  const startedAt = new Date();
  refuseBlindSearch(settings);
  let starting: Promise<Browser> | undefined;
  const browser = () => (starting ??= inBackground(launchBrowser(settings)));
  try {
    // The browser starts on another core while the rest of the program loads, unless the run is about to be refused.
    if (settings.before.kind !== "git" || (await findRepositoryRoot(settings.cwd))) void browser();
    const { runOnce } = await import("../run/run.js");
    return await runOnce(settings, host, { browser }, startedAt);
  } finally {
    if (starting)
      await within(
        LONGEST_CLOSE_MS,
        starting.then((started) => started.close()).catch(() => {}),
      );
  }
}

export function refuseBlindSearch(settings: Settings): void {
  const { before, shard, browser, explore } = settings;
  if (!explore && hasNamedPages(settings)) return;
  const obstacle =
    (before.kind !== "git" && "Only a comparison with git knows the change that it is to look for") ||
    (shard && "The shards of a run could each find other pages") ||
    (browser !== "chromium" && "Only Chromium can tell what a page renders");
  if (!obstacle) return;
  throw hasNamedPages(settings)
    ? new UserError(`--explore cannot be used here. ${obstacle}.`, "Leave it out, and add a scenario to the config.")
    : new UserError(
        `There are no pages to compare. ${obstacle}.`,
        "Name one, as in `mb-visual-check /dashboard/1`, or use --pages-from, --collection or a config file.",
      );
}
