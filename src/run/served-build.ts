import { UserError } from "../common/user-error.js";
import type { Build, DevServer } from "../rebuild/build.js";

const MOST_ATTEMPTS = 5;

/** The build that the dev server is serving. Work is started at once, and thrown away if another build begins. */
export class ServedBuild {
  /** Whether it built again after it had once gone quiet, which our own moves do not explain. */
  rebuiltUnasked = false;
  #wasQuiet = false;

  constructor(
    private readonly devServer: DevServer,
    private build: Build,
    private readonly signal: AbortSignal,
  ) {}

  /** Repeats `work` until one build has lasted through all of it, and through the quiet period. */
  async during<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      if (this.build.superseded.aborted) {
        this.rebuiltUnasked ||= this.#wasQuiet;
        this.build = await this.devServer.current();
      }
      const { superseded } = this.build;
      try {
        const result = await work(AbortSignal.any([this.signal, superseded]));
        if (await this.build.confirmed()) {
          this.#wasQuiet = true;
          if (!superseded.aborted) return result;
        }
      } catch (error) {
        if (!superseded.aborted) throw error;
      }
      this.signal.throwIfAborted();
    }
    throw new UserError(
      `The dev server began a new build ${MOST_ATTEMPTS} times while one page was being shot.`,
      "Stop whatever keeps writing to the files that it watches, then run again.",
    );
  }
}
