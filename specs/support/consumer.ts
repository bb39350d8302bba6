// A project, outside the checkout, that depends on the package.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { Cli, CliOptions } from "./cli.js";

export const PROJECT = join(import.meta.dirname, "../..");

/** These tell a process that it is a worker of the suite, or a script of this project. */
const OF_THE_SUITE =
  /^(PW_|PWTEST_|PLAYWRIGHT_JSON_|TEST_(WORKER|PARALLEL)_INDEX$|npm_(package|lifecycle|config_local_prefix))/;

export class Consumer {
  readonly root: string;
  readonly #cli: Cli;

  constructor(cli: Cli, type: "module" | "commonjs") {
    this.#cli = cli;
    this.root = join(cli.folder, "consumer");
    this.write({ "package.json": JSON.stringify({ private: true, type }) });
  }

  write(files: Record<string, string>) {
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(this.root, path)), { recursive: true });
      writeFileSync(join(this.root, path), text);
    }
    return this;
  }

  /** Lays out node_modules as an install would, in a fraction of the time. specs/package installs for real. */
  withBuiltPackage() {
    const modules = join(this.root, "node_modules");
    // A copy, since Node follows a link out of node_modules, and Playwright compiles what lies outside.
    for (const name of ["package.json", "dist"]) {
      cpSync(join(PROJECT, name), join(modules, "mb-visual-check", name), { recursive: true });
    }
    const { dependencies } = JSON.parse(readFileSync(join(PROJECT, "package.json"), "utf8"));
    for (const name of [...Object.keys(dependencies), "@types/node"]) {
      mkdirSync(dirname(join(modules, name)), { recursive: true });
      symlinkSync(realpathSync(join(PROJECT, "node_modules", name)), join(modules, name), "junction");
    }
    return this;
  }

  async run(program: string, args: string[], { cwd = this.root, env }: CliOptions = {}) {
    const variables = Object.entries(this.#cli.environment(env)).filter(([name]) => !OF_THE_SUITE.test(name));
    const child = spawn(program, args, { cwd, env: Object.fromEntries(variables), stdio: ["ignore", "pipe", "pipe"] });
    const text = { stdout: "", output: "" };
    child.stdout.on("data", (chunk) => (text.stdout += chunk));
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (text.output += chunk));
    const [code] = await once(child, "close");
    return { code: code as number | null, stdout: text.stdout, output: stripVTControlCharacters(text.output) };
  }

  node(args: string[], options?: CliOptions) {
    return this.run(process.execPath, args, options);
  }

  playwright(args: string[], options?: CliOptions) {
    return this.node(["node_modules/@playwright/test/cli.js", ...args], options);
  }
}

/** The result of each test in the output of Playwright's JSON reporter, by title. */
export function resultsByTitle(json: string) {
  const specsOf = ({ specs = [], suites = [] }) => [...specs, ...suites.flatMap(specsOf)];
  return Object.fromEntries(specsOf(JSON.parse(json)).map(({ title, tests }) => [title, tests[0].results[0]]));
}
