import { UserError } from "../common/user-error.js";

/** An unusable value. `problem` is the end of a sentence that starts with the name of the flag or key. */
export class InvalidValue extends Error {
  constructor(
    readonly problem: string,
    readonly fix: string,
  ) {
    super(problem);
  }
}

/** Runs `read`. If the value is invalid, the error names `place` as where it came from. */
export function readAt<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InvalidValue ? new UserError(`${place} ${error.problem}`, error.fix) : error;
  }
}
