import { setTimeout as sleep } from "node:timers/promises";
import { limitOf } from "../common/abort.js";
import { counted, printable } from "../common/text.js";
import { UserError } from "../common/user-error.js";
import type { HotChannel } from "../model/hot-channel.js";
import type { CodeDigest } from "./code-digest.js";

export interface DevServer {
  kind: "rspack" | "webpack" | "vite" | "command" | "polled";
  /**
   * The build of the files as they stand. Throws a UserError quoting the file when it has compile errors.
   * @param signal Replaces the signal that the server was opened with.
   */
  current(signal?: AbortSignal): Promise<Build>;
  /**
   * Starts listening, runs `move` (the stash or the pop), and resolves at the first successful build after it. `move`
   * always runs, even if the server is dead or the signal has aborted.
   * @param paths The absolute paths that `move` changes.
   */
  after(move: () => Promise<void>, paths: string[], signal: AbortSignal): Promise<Build>;
  /** Aborts when the next build begins, whatever came of this one. */
  nextBuild(): AbortSignal;
  /** Whether the server has stopped since we connected. A server at the same address may then be a new one. */
  hasGone(): boolean;
  /** Lists the files that a copy of the current build needs. Returns undefined if the server cannot list them. */
  listFiles(signal: AbortSignal): Promise<Listing | undefined>;
  /**
   * Only a polled server has these two. `follow` says which pages and files to read, and `digest` returns their
   * fingerprints.
   */
  follow?(pages: string[], urls: string[]): Promise<void>;
  digest?(): CodeDigest;
  close(): Promise<void>;
}

export interface Listing {
  files: ListedFile[];
  /** Lists the modules that a script imports. It is needed if the listing has only the entry points. */
  importsOf?: (script: string, url: string) => string[];
  /** The same for two addresses that the server answers alike. */
  keyOf(file: ListedFile): string;
  hotChannel: HotChannel;
}

export interface ListedFile {
  url: string;
  /** Whether it is asked for as a stylesheet. Vite otherwise wraps a stylesheet in a script. */
  isStylesheet?: boolean;
}

/** An app's own advice on each problem of a dev server, as a sentence. */
export type DevServerAdvice = Partial<Record<DevServerProblem["remedy"], string>>;

/** A problem for which an app may know the exact remedy. */
export class DevServerProblem extends UserError {
  constructor(
    readonly remedy: "start" | "allowHost",
    ...details: ConstructorParameters<typeof UserError>
  ) {
    super(...details);
  }
}

export function withAdvice(error: unknown, advice: DevServerAdvice): unknown {
  if (!(error instanceof DevServerProblem) || !advice[error.remedy]) return error;
  return new UserError(error.problem, `${error.fix} ${advice[error.remedy]}`, { cause: error.cause });
}

export interface Build {
  /** False when the watcher showed no sign of noticing the move. */
  reacted: boolean;
  /** Aborts as soon as another build begins: discard what was loaded, and call `current()` again. */
  superseded: AbortSignal;
  /**
   * Returns true once the quiet period has passed with no new build. Returns false if superseded or stopped. Never
   * rejects.
   */
  confirmed(): Promise<boolean>;
}

export interface WaitOptions {
  /** The limit on each wait for a build. */
  timeoutMs: number;
  signal: AbortSignal;
  /** Called with what is being waited for, if the wait is noticeable. */
  onWait(text: string): void;
}

/** One move can cause two builds. In a checkout of 17,000 files the gap between them is up to 0.94 s. */
export const QUIET_MS = 2_000;

/** How long a watcher gets to notice a move. */
export function patienceMs({ timeoutMs }: WaitOptions): number {
  return Math.min(timeoutMs, 10_000);
}

export const WAITING_FOR_WATCHER = "Waiting for the dev server to notice the changed files";

/** Runs `wait`, and announces it only if it does not end at once. */
export async function announcing<T>(text: string, { onWait }: WaitOptions, wait: () => Promise<T>): Promise<T> {
  const timer = setTimeout(onWait, 500, text);
  try {
    return await wait();
  } finally {
    clearTimeout(timer);
  }
}

/** Runs `wait` under the time limit. Throws the signal's reason when stopped, and a UserError when out of time. */
export async function awaitBuild<T>(
  builder: string,
  options: WaitOptions,
  signal: AbortSignal,
  wait: (limit: AbortSignal) => Promise<T>,
): Promise<T> {
  signal.throwIfAborted();
  const timeout = limitOf(options.timeoutMs);
  try {
    return await announcing(`Waiting for ${builder} to finish building`, options, () =>
      wait(AbortSignal.any([signal, timeout])),
    );
  } catch (error) {
    signal.throwIfAborted();
    if (!timeout.aborted) throw error;
    throw new UserError(
      `Waited ${options.timeoutMs / 1000} s for ${builder} to finish building, and it did not.`,
      "If the build is just slow, raise --timeout.",
      { cause: error },
    );
  }
}

/** Sleeps until a time on the `performance.now()` clock. */
export function sleepUntil(time: number, signal: AbortSignal): Promise<void> {
  return sleep(Math.max(0, time - performance.now()), undefined, { signal });
}

export interface CompileProblem {
  file: string | undefined;
  message: string;
}

export function compileError(problems: CompileProblem[]): UserError {
  const quotes = problems.slice(0, 3).map(({ file, message }) => {
    const lines = message.split("\n").filter((line) => line.trim() && !/^[\s│]*at .*:\d+:\d+\)?$/.test(line));
    return quote(file ? [file, ...lines.slice(0, 12)] : lines.slice(0, 12));
  });
  return new UserError(
    [`The dev server cannot compile the code (${counted(problems.length, "error")}):`, ...quotes].join("\n\n"),
    "Fix the error. If the code is sound, restart the dev server: it can hold on to an old error.",
  );
}

/** Another program's output, indented and cut to a readable width. */
export function quote(lines: string[]): string {
  return lines.map((line) => `  ${printable(line.trimEnd()).slice(0, 240)}`).join("\n");
}
