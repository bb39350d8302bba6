/** A failure that the user can act on. It is shown as text, never with a stack trace, and exits 2. */
export class UserError extends Error {
  /**
   * @param problem What happened, as a full sentence.
   * @param fix What to do next, as a full sentence.
   */
  constructor(
    readonly problem: string,
    readonly fix: string,
    options?: ErrorOptions,
  ) {
    super(`${problem}\n${fix}`, options);
    this.name = "UserError";
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The code of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

export function isDiskFull(error: unknown): boolean {
  return codeOf(error) === "ENOSPC" || codeOf(error) === "EDQUOT";
}

/** What went wrong, without the advice. */
export function problemOf(error: unknown): string {
  return error instanceof UserError ? error.problem : messageOf(error);
}
