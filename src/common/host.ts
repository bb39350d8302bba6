export interface Progress {
  /** A new step begins, and the one before it is done. */
  step(title: string): void;
  /** What the current step is doing or waiting for. */
  detail(text: string): void;
  /** Something that the user has to be told now. */
  notice(text: string): void;
  debug(text: string): void;
}

/** Asks the person at the terminal to sign in to an app. */
export type AskCredentials = (url: string) => Promise<{ username: string; password: string }>;

/** Whoever asked for the run: the terminal, or a program. */
export interface Host {
  progress: Progress;
  /** Asks the run to stop. It still puts everything back before it throws the signal's reason. */
  signal: AbortSignal;
  /** Undefined if nobody is there to ask. */
  askCredentials: AskCredentials | undefined;
}

/** Registers a clean-up for the end of the run. It may return a sentence about the state that it left things in. */
export type Defer = (undo: () => Promise<string | void>) => void;

export const SILENT: Progress = { step() {}, detail() {}, notice() {}, debug() {} };
