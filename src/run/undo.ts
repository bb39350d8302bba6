import { asUserError } from "./as-user-error.js";

/** What has to be put back. A step registers its undo before it acts, and gives it a time limit of its own. */
export class UndoStack {
  readonly #steps: (() => Promise<unknown>)[] = [];

  readonly defer = (undo: () => Promise<unknown>): void => {
    this.#steps.push(undo);
  };

  /** Runs the steps in reverse, past any error. Gives the messages of those that failed. */
  async run(): Promise<string[]> {
    const problems: string[] = [];
    for (let step = this.#steps.pop(); step; step = this.#steps.pop()) {
      await step().catch((error: unknown) => problems.push(asUserError(error).message));
    }
    return problems;
  }
}
