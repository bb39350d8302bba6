import { asUserError } from "../common/as-user-error.js";
import * as commands from "./commands.js";
import { isInteractive, printError } from "./output.js";
import { TerminalProgress } from "./progress.js";
import { askCredentials } from "./prompt.js";
import { Interrupted, watchForStop } from "./stop.js";
import { tuneCompiler } from "./tune-engine.js";

export type Action = (all: typeof commands, terminal: commands.Terminal) => Promise<number>;

/** The one place where a failure becomes text and an exit code. */
export async function execute(action: Action, isVerbose: boolean): Promise<number> {
  tuneCompiler();
  const signal = watchForStop();
  const progress = new TerminalProgress(isVerbose);
  const ask = async (url: string) => {
    progress.pause();
    return askCredentials(url, signal).finally(() => progress.resume());
  };
  try {
    const canAsk = isInteractive() && process.stdin.isTTY;
    const terminal = { progress, signal, askCredentials: canAsk ? ask : undefined };
    // The spinner hides the cursor until it is finished.
    return await action(commands, terminal).finally(() => progress.finish());
  } catch (thrown) {
    const error: unknown = signal.aborted ? signal.reason : thrown;
    if (error instanceof Interrupted) {
      printError(error.message);
      return error.exitCode;
    }
    const { message, cause } = asUserError(error);
    if (cause instanceof Error) progress.debug(cause.stack ?? "");
    printError(message);
    return 2;
  }
}
