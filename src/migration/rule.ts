import type { Finding } from "../model/report.js";

/** What a rule is given: one file, parsed on both sides. */
export interface Edit<Parsed> {
  path: string;
  /** Empty for a new file, and undefined if the old text could not be parsed. */
  before: Parsed | undefined;
  after: Parsed;
  /** The numbers of the new and rewritten lines, from 1. */
  changed: ReadonlySet<number>;
}

export type Violation = Pick<Finding, "rule" | "message" | "line" | "suggestion"> & { advice?: true };
