import { readFileSync } from "node:fs";

/** Locates a file of this package. It works from `dist/common/`, and from `src/common/` in the specs. */
export function packageFile(path: string): URL {
  return new URL(`../../${path}`, import.meta.url);
}

export function readVersion(): string {
  return (JSON.parse(readFileSync(packageFile("package.json"), "utf8")) as { version: string }).version;
}
