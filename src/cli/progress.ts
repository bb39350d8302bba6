import type { Progress } from "../common/host.js";
import { isInteractive, printError, safe } from "./output.js";

// The spinner library prints a new line for each frame whenever CI is set, even to an empty value.
const isLive = isInteractive() && process.env.CI === undefined;
const liveLine = isLive ? await import("./live-line.js") : undefined;

/** Progress on standard error: one live line at a terminal, and plain lines anywhere else. */
export class TerminalProgress implements Progress {
  #step: { title: string; start: number } | undefined;
  #detail = "";
  #hideLine: (() => void) | undefined;

  constructor(private readonly isVerbose: boolean) {}

  step(title: string): void {
    this.finish();
    this.#step = { title, start: Date.now() };
    if (isLive) this.resume();
    else printError(title);
  }

  detail(text: string): void {
    if (!isLive && text !== this.#detail) printError(`  ${text}`);
    this.#detail = text;
  }

  notice(text: string): void {
    printError(text);
  }

  debug(text: string): void {
    if (this.isVerbose) this.notice(`  [${(performance.now() / 1000).toFixed(2)} s] ${text}`);
  }

  /** Ends the current step, and leaves it on the screen with its time. */
  finish(): void {
    this.pause();
    if (isLive && this.#step) printError(`· ${this.#step.title} (${this.#seconds()})`);
    this.#step = undefined;
    this.#detail = "";
  }

  /** Clears the live line, so that a prompt can use it. */
  pause(): void {
    this.#hideLine?.();
    this.#hideLine = undefined;
  }

  resume(): void {
    if (!this.#step) return;
    const { title } = this.#step;
    this.#hideLine ??= liveLine?.showLiveLine(() => safe(`${title} (${this.#seconds()})  ${this.#detail}`));
  }

  #seconds(): string {
    return `${((Date.now() - (this.#step?.start ?? 0)) / 1000).toFixed(1)} s`;
  }
}
