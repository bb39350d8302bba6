import { UserError } from "../common/user-error.js";
import { findRepositoryRoot } from "../config/config-file.js";
import type { Settings } from "../config/settings.js";
import { EarlyBrowser } from "./early-browser.js";
import type { Host } from "./host.js";
import type { RunResult } from "./publish.js";

/** Compares the pages and writes the reports. A failure before the first shot is thrown; a later one is reported. */
export async function runCheck(settings: Settings, host: Host): Promise<RunResult> {
  const startedAt = new Date();
  if (settings.pages.length === 0 && !settings.collection) {
    throw new UserError(
      "There are no pages to compare.",
      "Name one, as in `mb-visual-check /dashboard/1`, or use --pages-from, --collection or a config file.",
    );
  }
  const browser = new EarlyBrowser(settings);
  try {
    // The browser starts on another core while the rest of the program loads, unless the run is about to be refused.
    if (settings.before.kind !== "git" || (await findRepositoryRoot(settings.cwd))) await browser.begin();
    const { conduct } = await import("./conduct.js");
    return await conduct(settings, host, { startedAt, browser });
  } finally {
    await browser.close();
  }
}
