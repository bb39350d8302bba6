import type { Connection } from "../apps/app.js";

export interface Progress {
  /** A new step begins, and the one before it is done. */
  step(title: string): void;
  /** What the current step is doing or waiting for. */
  detail(text: string): void;
  /** Something that the user has to be told now. */
  notice(text: string): void;
  debug(text: string): void;
}

/** Whoever asked for the run: the terminal, or a program. */
export interface Host {
  progress: Progress;
  /** Asks the run to stop. It still puts everything back before it throws the signal's reason. */
  signal: AbortSignal;
  askCredentials: Connection["askCredentials"];
}
