import { mergeRuns } from "../ci/merge.js";
import type { Settings } from "../config/settings.js";
import { checkOutFolder } from "../report/run-folder.js";
import { makeRun, type RunResult } from "../run/publish.js";
import { concludeRun } from "../verdict/account/conclude.js";

export async function merge(dirs: string[], settings: Settings): Promise<RunResult> {
  await checkOutFolder(settings.out);
  return makeRun(settings, async ({ staging }) => concludeRun(await mergeRuns(dirs, staging), settings));
}
