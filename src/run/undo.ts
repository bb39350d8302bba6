import { asUserError } from "../common/as-user-error.js";
import type { Defer } from "../common/host.js";

export interface Undone {
  /** The messages of the steps that failed. */
  problems: string[];
  /** What the steps reported about the state that they left, such as where the user's work is. */
  states: string[];
}

/** What has to be put back. A step registers its undo before it acts, and gives it a time limit of its own. */
export class UndoStack {
  readonly #steps: Parameters<Defer>[0][] = [];

  readonly defer: Defer = (undo) => void this.#steps.push(undo);

  /** Runs the steps in reverse order, and continues after an error. */
  async run(): Promise<Undone> {
    const undone: Undone = { problems: [], states: [] };
    for (let step = this.#steps.pop(); step; step = this.#steps.pop()) {
      try {
        const state = await step();
        if (state) undone.states.push(state);
      } catch (error) {
        undone.problems.push(asUserError(error).message);
      }
    }
    return undone;
  }
}
