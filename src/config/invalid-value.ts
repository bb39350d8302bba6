import { UserError } from "../common/user-error.js";

/** A value that cannot be used. `problem` continues a sentence that begins with where the value stood. */
export class InvalidValue extends Error {
  constructor(
    readonly problem: string,
    readonly fix: string,
  ) {
    super(problem);
  }
}

/** Runs `read`, and reports an invalid value as standing at `place`. */
export function readAt<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InvalidValue ? new UserError(`${place} ${error.problem}`, error.fix) : error;
  }
}
