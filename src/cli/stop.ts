import { constants } from "node:os";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export class Interrupted extends Error {
  readonly exitCode: number;

  constructor(signal: (typeof SIGNALS)[number]) {
    super(`Stopped by ${signal}.`);
    this.exitCode = 128 + constants.signals[signal];
  }
}

/**
 * From here on nothing ends the process but the command itself. A signal, however often it comes, and an error that
 * nobody caught only ask the run to stop, so that it always gets to put the user's work back.
 */
export function watchForStop(): AbortSignal {
  const stop = new AbortController();
  for (const signal of SIGNALS) process.on(signal, () => stop.abort(new Interrupted(signal)));
  process.on("uncaughtException", (error) => stop.abort(error));
  // A reader that has gone, as after `| head`, is no reason to stop: the report and the exit code still count.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  return stop.signal;
}
