import { Worker } from "node:worker_threads";
import { packageFile } from "../common/package.js";
import { messageOf, UserError } from "../common/user-error.js";
import type { Box } from "../model/report.js";
import type { Palette } from "./palette.js";
import type { PixelDifference, PixelOptions } from "./pixels.js";

export interface ComparerJob extends PixelOptions {
  /** Paths of PNG files. */
  before: string;
  after: string;
  /** Where to write the diff image, if it is wanted. */
  pictureFile?: string;
}

export interface PaletteJob {
  file: string;
  boxes: Box[];
}

export type Difference = Omit<PixelDifference, "picture">;
export type ComparerReply = { result: Difference | Palette } | { message: string; code: string | undefined };

/**
 * Compares PNG files, one pair at a time, on another thread: the main one has to keep serving the page, and to answer
 * the dev server's ping within a second.
 */
export class Comparer {
  #worker: Worker | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  readonly #closed = new AbortController();

  constructor(private readonly threadFile = packageFile("dist/compare/comparer-thread.js")) {}

  compare(job: ComparerJob): Promise<Difference> {
    return this.#enqueue(job) as Promise<Difference>;
  }

  paletteOf(job: PaletteJob): Promise<Palette> {
    return this.#enqueue(job) as Promise<Palette>;
  }

  get isClosed(): boolean {
    return this.#closed.signal.aborted;
  }

  async close(): Promise<void> {
    this.#closed.abort();
    await this.#worker?.terminate();
  }

  #enqueue(job: ComparerJob | PaletteJob): Promise<Difference | Palette> {
    const result = this.#queue.then(() => this.#run(job));
    this.#queue = result.catch(() => {});
    return result;
  }

  async #run(job: ComparerJob | PaletteJob): Promise<Difference | Palette> {
    const { signal } = this.#closed;
    signal.throwIfAborted();
    const reply = await replyOf((this.#worker ??= this.#start()), job).catch((error: unknown) => {
      signal.throwIfAborted();
      throw error;
    });
    if ("result" in reply) return reply.result;
    throw Object.assign(new Error(reply.message), { code: reply.code });
  }

  /** Starts the thread. If it dies, during a job or between jobs, the next job starts a new one. */
  #start(): Worker {
    // The host's own loaders, such as a test runner's, are of no use to the thread.
    const worker = new Worker(this.threadFile, { execArgv: [] });
    const forget = () => {
      if (this.#worker === worker) this.#worker = undefined;
    };
    return worker.on("error", forget).on("exit", forget);
  }
}

function replyOf(worker: Worker, job: ComparerJob | PaletteJob): Promise<ComparerReply> {
  return new Promise((resolve, reject) => {
    const onReply = (reply: ComparerReply) => {
      worker.off("error", onDeath).off("exit", onDeath);
      resolve(reply);
    };
    const onDeath = (cause: Error | number) => {
      const reason = typeof cause === "number" ? `exit code ${cause}` : messageOf(cause);
      const problem = `The thread that compares pixels died (${reason}).`;
      reject(new UserError(problem, "If memory ran out, lower --max-height or the viewport's scale.", { cause }));
    };
    worker.once("message", onReply).once("error", onDeath).once("exit", onDeath).postMessage(job);
  });
}
