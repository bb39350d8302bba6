import { redact } from "./common/secrets.js";
import { UserError } from "./common/user-error.js";
import type { Overrides } from "./config/schema.js";
import type { Settings } from "./config/settings.js";
import { asUserError } from "./common/as-user-error.js";
import type { RunResult } from "./run/publish.js";

/** Takes the options below, and any key of the config file. A key given here overrides the file. */
export interface CheckOptions extends Overrides {
  /** Where to look for the checkout and the config file. Default: the current folder. */
  cwd?: string;
  /** Default: `process.env`. */
  env?: Record<string, string | undefined>;
  /** Stops the run. It puts everything back, and then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called with the title of each step, and with a notice if an earlier run's files were recovered. */
  onProgress?: (text: string) => void;
}

export type CheckResult = RunResult;

/**
 * Runs a comparison, as the command does. It prints nothing, asks nothing and handles no process signal.
 * @throws {UserError} If the run could not start. A later failure is in the report, with exit code 2.
 */
export function check(options: CheckOptions = {}): Promise<CheckResult> {
  return checkAdjusted(options, (settings) => settings);
}

/** @param adjust Changes the settings last, after the config file and the environment have been merged in. */
export async function checkAdjusted(
  options: CheckOptions,
  adjust: (settings: Settings) => Settings,
): Promise<CheckResult> {
  const {
    cwd = process.cwd(),
    env = process.env,
    signal = new AbortController().signal,
    onProgress,
    ...overrides
  } = options;
  // Imported late, so that a config file can import `defineConfig` without loading the whole runner.
  const [{ resolveSettings }, { runCheck }] = await Promise.all([
    import("./config/resolve.js"),
    import("./commands/check.js"),
  ]);
  const tell = (text: string) => onProgress?.(redact(text));
  const progress = { step: tell, detail: tell, notice: tell, debug() {} };
  try {
    const settings = await resolveSettings({ pages: [], flags: {}, env, cwd, overrides });
    signal.throwIfAborted();
    return await runCheck(adjust(settings), { progress, signal, askCredentials: undefined });
  } catch (error) {
    signal.throwIfAborted();
    const { problem, fix } = asUserError(error);
    throw new UserError(redact(problem), redact(fix));
  }
}
