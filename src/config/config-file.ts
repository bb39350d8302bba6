import { access } from "node:fs/promises";
import { dirname, extname, join } from "node:path";
import { printable } from "../common/text.js";
import { messageOf, UserError } from "../common/user-error.js";
import { defineConfig } from "./define-config.js";
import { readTextFile } from "./text-file.js";

const NAMES = ["ts", "mts", "cts", "js", "mjs", "cjs", "json"].map(
  (extension) => `mb-visual-check.config.${extension}`,
);

const exists = (path: string) =>
  access(path).then(
    () => true,
    () => false,
  );

/** The nearest folder with a `.git` entry, which is a file in a linked worktree. */
export async function findRepositoryRoot(folder: string): Promise<string | undefined> {
  if (await exists(join(folder, ".git"))) return folder;
  return dirname(folder) === folder ? undefined : findRepositoryRoot(dirname(folder));
}

/**
 * Finds the nearest config file from `folder` up to `top`. A config file is code, so one outside that range is never
 * run.
 */
export async function findConfigFile(folder: string, top: string): Promise<string | undefined> {
  const present = await Promise.all(NAMES.map((name) => exists(join(folder, name))));
  const [name, other] = NAMES.filter((_, index) => present[index]);
  if (other) {
    throw new UserError(`${printable(folder)} has both ${name} and ${other}.`, "Remove one, or choose with --config.");
  }
  if (name) return join(folder, name);
  return folder === top ? undefined : findConfigFile(dirname(folder), top);
}

/** What the file holds or exports, not yet validated. */
export async function loadConfigFile(file: string): Promise<unknown> {
  const text = await readTextFile(file, "config file");
  if (/\.[cm]?[jt]s$/i.test(file)) return evaluate(text, file);
  if (/\.jsonc?$/i.test(file)) return (await import("./json-config.js")).parseJsonConfig(text, file);
  throw new UserError(`The config file ${printable(file)} is of an unknown kind.`, "Use a .ts, .js or .json file.");
}

async function evaluate(source: string, file: string): Promise<unknown> {
  const { createJiti } = await import("jiti");
  const jiti = createJiti(file, {
    // Provide the import ourselves. The config may not be able to resolve the package, and its entry point would load
    // Playwright.
    virtualModules: { "mb-visual-check": { defineConfig } },
    interopDefault: false,
    moduleCache: false,
    fsCache: false,
  });
  try {
    const ext = extname(file).toLowerCase();
    const exported = await jiti.evalModule(source, { filename: file, ext, async: true, forceTranspile: true });
    if (typeof exported === "object" && exported && "default" in exported) return await exported.default;
    if (/\bmodule\.exports\b|\bexport\s*=/.test(source)) return exported;
    throw new Error("it has no default export, such as `export default defineConfig({ … })`.");
  } catch (error) {
    const [reason = ""] = messageOf(error).split(/\nRequire stack:|\n\s+at /);
    throw new UserError(
      `Could not load the config file ${printable(file)}: ${printable(reason.replace(/\s+/g, " ").trim())}`,
      "Correct the file, or run without it with --no-config.",
      { cause: error },
    );
  }
}
