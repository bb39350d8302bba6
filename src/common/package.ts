import { readFileSync } from "node:fs";

/** A file of this package. The path holds from `dist/common/`, and from `src/common/` for the specs. */
export function packageFile(path: string): URL {
  return new URL(`../../${path}`, import.meta.url);
}

export function readVersion(): string {
  return (JSON.parse(readFileSync(packageFile("package.json"), "utf8")) as { version: string }).version;
}
