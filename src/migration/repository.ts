/** The working tree. Paths are relative to the repository root. */
export interface Repository {
  /** The paths of the files that hold any of some fixed strings. `within` narrows the search to patterns such as `*.css`. */
  search(texts: string[], within?: string[]): Promise<string[]>;
  /** Every file that is not ignored. */
  list(): Promise<string[]>;
  read(path: string): string | undefined;
  /** The paths, without extension, that the project's own aliases give for an import. */
  aliasesOf(importer: string, source: string): string[];
}
