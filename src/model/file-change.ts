/** One file that differs between the base commit and the working tree. */
export interface FileChange {
  /** Relative to the repository root, with forward slashes. */
  path: string;
  /** The text on each side. Null where the file is absent, binary or too large to parse. */
  before: string | null;
  after: string | null;
  status: "added" | "modified" | "deleted";
}
