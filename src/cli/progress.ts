import type { Progress } from "../common/host.js";
import { isInteractive, printError, safe } from "./output.js";

const SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const FRAME_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

/** Progress on standard error: one live line at a terminal, and plain lines anywhere else. */
export class TerminalProgress implements Progress {
  readonly #isLive = isInteractive();
  #step: { title: string; start: number } | undefined;
  #detail = "";
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly isVerbose: boolean) {}

  step(title: string): void {
    this.finish();
    this.#step = { title, start: Date.now() };
    if (this.#isLive) this.resume();
    else printError(title);
  }

  detail(text: string): void {
    if (!this.#isLive && text !== this.#detail) printError(`  ${text}`);
    this.#detail = text;
  }

  notice(text: string): void {
    if (this.#timer) process.stderr.write(CLEAR_LINE);
    printError(text);
  }

  debug(text: string): void {
    if (this.isVerbose) this.notice(`  [${(performance.now() / 1000).toFixed(2)} s] ${text}`);
  }

  /** Ends the current step, and leaves it on the screen with its time. */
  finish(): void {
    this.pause();
    if (this.#isLive && this.#step) printError(`· ${this.#step.title} (${this.#seconds()})`);
    this.#step = undefined;
    this.#detail = "";
  }

  /** Frees the line for a question. */
  pause(): void {
    if (this.#timer) process.stderr.write(CLEAR_LINE);
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  resume(): void {
    if (!this.#step) return;
    this.#timer ??= setInterval(() => this.#draw(), FRAME_MS).unref();
    this.#draw();
  }

  #draw(): void {
    const frame = SPINNER[Math.floor(Date.now() / FRAME_MS) % SPINNER.length];
    const line = `${frame} ${this.#step?.title} (${this.#seconds()})  ${safe(this.#detail).replace(/\s+/g, " ")}`;
    // A line that wraps cannot be cleared.
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  }

  #seconds(): string {
    return `${((Date.now() - (this.#step?.start ?? 0)) / 1000).toFixed(1)} s`;
  }
}
