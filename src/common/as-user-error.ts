import { isDiskFull, messageOf, UserError } from "./user-error.js";

/** Words any failure so that it can be shown without a stack trace. */
export function asUserError(error: unknown): UserError {
  if (error instanceof UserError) return error;
  const [message] = messageOf(error).split("\n");
  const options = { cause: error };
  if (isDiskFull(error)) {
    return new UserError(`The disk is full (${message}).`, "Free some space, or set TMPDIR to another disk.", options);
  }
  return new UserError(
    `Unexpected failure: ${message}`,
    "Run again with --verbose to see where it happened, and please report it.",
    options,
  );
}
