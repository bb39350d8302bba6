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
 * Takes over signals and uncaught errors. From now on they only ask the run to stop, however often they come, so that
 * it can always put the user's work back.
 */
export function watchForStop(): AbortSignal {
  const stop = new AbortController();
  for (const signal of SIGNALS) process.on(signal, () => stop.abort(new Interrupted(signal)));
  process.on("uncaughtException", (error) => stop.abort(error));
  // Ignore a closed pipe, as after `| head`. The report and the exit code still matter.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  return stop.signal;
}
