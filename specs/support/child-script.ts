import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { test } from "@playwright/test";
import { buildSync } from "esbuild";

/**
 * Compiles a script that imports `src/` into one file that plain Node can run, and gives its path. A loader such as tsx
 * would write files and start processes of its own, which these scripts count. The file lies inside the project, so
 * that it finds the libraries.
 */
export function compileChild(script: URL): string {
  const source = fileURLToPath(script);
  const outfile = test.info().outputPath(`${basename(source, ".js")}.mjs`);
  buildSync({ entryPoints: [source], outfile, bundle: true, packages: "external", platform: "node", format: "esm" });
  return outfile;
}
