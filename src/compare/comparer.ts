import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { packageFile } from "../common/package.js";
import type { PixelDifference, PixelOptions } from "./pixels.js";

export interface ComparerJob extends PixelOptions {
  /** Paths of PNG files. */
  before: string;
  after: string;
  /** Where to write the diff image, if it is wanted. */
  pictureFile?: string;
}

export type Difference = Omit<PixelDifference, "picture">;
export type ComparerReply = { difference: Difference } | { message: string; code: string | undefined };

/**
 * Compares PNG files, one pair at a time, on another thread: the main one has to keep serving the page, and to answer
 * the dev server's ping within a second.
 */
export class Comparer {
  #worker: Worker | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  readonly #closed = new AbortController();

  compare(job: ComparerJob): Promise<Difference> {
    const result = this.#queue.then(() => this.#run(job));
    this.#queue = result.catch(() => {});
    return result;
  }

  async close(): Promise<void> {
    this.#closed.abort();
    await this.#worker?.terminate();
  }

  async #run(job: ComparerJob): Promise<Difference> {
    const { signal } = this.#closed;
    signal.throwIfAborted();
    // The host's own loaders, such as a test runner's, are of no use to the thread.
    this.#worker ??= new Worker(packageFile("dist/compare/comparer-thread.js"), { execArgv: [] });
    this.#worker.postMessage(job);
    const [reply] = (await once(this.#worker, "message", { signal })) as [ComparerReply];
    if ("difference" in reply) return reply.difference;
    throw Object.assign(new Error(reply.message), { code: reply.code });
  }
}
