import { EventEmitter, once } from "node:events";
import { z } from "zod";
import { limitOf } from "../common/abort.js";
import { printable } from "../common/text.js";
import type { UserError } from "../common/user-error.js";
import { type CompileProblem, DevServerProblem } from "./build.js";
import { openSocket, serverDown } from "./connection.js";
import { HOT_MIDDLEWARE_PATH, openBuildStream } from "./hot-middleware.js";

const RECONNECT_LIMIT_MS = 30_000;

const Message = z.object({
  type: z.enum([
    ...(["hot", "liveReload", "reconnect", "overlay", "progress"] as const),
    ...(["invalid", "hash", "ok", "still-ok", "warnings", "errors", "error"] as const),
  ]),
  data: z.unknown().optional(),
  params: z.object({ preventReloading: z.boolean().optional() }).nullish(),
});

const Problem = z.object({
  message: z.string(),
  moduleName: z.string().optional(),
  file: z.string().optional(),
  loc: z.string().optional(),
});

/** The state of an rspack or webpack dev server, as its socket tells it. */
export class BundlerFeed {
  /** Whether the socket has sent any message that identifies a dev server. */
  recognised = false;
  /** How the latest build ended. Undefined while it runs, and while the socket is being reconnected. */
  verdict: { at: number; problems: CompileProblem[] } | undefined;
  /** Why the feed has ended. */
  failure: UserError | undefined;

  #build = new AbortController();
  #hash: unknown;
  #changes = new EventEmitter().setMaxListeners(0);
  #closed = new AbortController();
  #closeSocket: (() => void) | undefined;

  constructor(readonly url: URL) {}

  /** A signal for the latest build. It aborts when another build begins or the feed fails. */
  get build(): AbortSignal {
    return this.#build.signal;
  }

  /** Returns false if the server accepts no socket at this address. */
  async connect(signal: AbortSignal): Promise<boolean> {
    let heard = false;
    this.#closeSocket = await (this.url.pathname.endsWith(HOT_MIDDLEWARE_PATH) ? openBuildStream : openSocket)(
      this.url,
      {
        headers: { origin: this.url.origin },
        onMessage: (message) => {
          heard = true;
          this.#receive(message);
        },
        // Do not reconnect to a server that closed the socket without sending anything. It would do so again.
        onLost: () => void (heard ? this.#reconnect() : this.#fail(this.#lostError())),
      },
      signal,
    );
    return this.#closeSocket !== undefined;
  }

  /** Resolves to true once `condition` holds, or to false after `limitMs`. Throws if the feed fails. */
  async until(condition: () => boolean, signal: AbortSignal, limitMs?: number): Promise<boolean> {
    let late = false;
    const giveUp = () => {
      late = true;
      this.#changes.emit("change");
    };
    const timer = limitMs === undefined ? undefined : setTimeout(giveUp, Math.max(0, limitMs));
    try {
      for (;;) {
        signal.throwIfAborted();
        if (this.failure) throw this.failure;
        if (condition()) return true;
        if (late) return false;
        await once(this.#changes, "change", { signal }).catch(() => {});
      }
    } finally {
      clearTimeout(timer);
    }
  }

  close(): void {
    this.#closed.abort();
    this.#closeSocket?.();
    this.#fail(this.#lostError());
  }

  #receive(frame: unknown): void {
    const message = Message.safeParse(frame).data;
    if (!message) return;
    if (message.type !== "error") this.recognised = true;

    switch (message.type) {
      case "invalid":
        this.#beginBuild();
        break;
      case "hash":
        // A build that began before we connected, or while we were cut off, shows only as a new hash.
        if (this.#hash !== undefined && this.#hash !== message.data) this.#beginBuild();
        this.#hash = message.data;
        break;
      case "ok":
      case "still-ok":
      case "warnings":
        // A "warnings" message replaces "ok", unless an "errors" message is about to follow.
        if (!message.params?.preventReloading) this.verdict = { at: performance.now(), problems: [] };
        break;
      case "errors":
        this.verdict = { at: performance.now(), problems: [message.data].flat().map(toProblem) };
        break;
      case "error":
        if (!/Host\/Origin/.test(String(message.data))) break;
        this.recognised = true;
        this.#fail(
          new DevServerProblem(
            "allowHost",
            `The dev server at ${this.url.origin} refuses the connection: ${printable(String(message.data))}.`,
            `Add ${this.url.hostname} to its \`allowedHosts\`.`,
          ),
        );
    }
    this.#changes.emit("change");
  }

  #beginBuild(): void {
    const previous = this.#build;
    this.#build = new AbortController();
    this.verdict = undefined;
    previous.abort();
  }

  /**
   * Reconnects. The server drops a client that misses one ping, which ours does when busy. It repeats its last verdict
   * on connect.
   */
  async #reconnect(): Promise<void> {
    if (this.failure) return;
    this.verdict = undefined;
    const timeout = limitOf(RECONNECT_LIMIT_MS);
    const connected = await this.connect(AbortSignal.any([this.#closed.signal, timeout]));
    if (!connected) this.#fail(timeout.aborted ? serverDown(this.url.origin, "timed out") : this.#lostError());
  }

  #lostError(): UserError {
    return serverDown(this.url.origin, "its socket closed");
  }

  #fail(error: UserError): void {
    this.failure ??= error;
    this.#build.abort();
    this.#changes.emit("change");
  }
}

function toProblem(error: unknown): CompileProblem {
  const { message, moduleName, file, loc } = Problem.safeParse(error).data ?? { message: String(error) };
  const path = (moduleName ?? file)?.replace(/^.*!/, "");
  return { file: path && loc ? `${path}:${loc}` : path, message };
}
