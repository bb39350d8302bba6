// Runs the built command as a user would, in a process of its own.
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test as base } from "@playwright/test";
import type { Report } from "../../src/index.js";
import { refuseOwnCheckout } from "./repository.js";

export const CLI = join(import.meta.dirname, "../../dist/cli/main.js");

/** One theme and one width, for a spec whose subject is not the matrix. */
export const ONE_SHOT = ["--theme", "light", "--viewport", "desktop", "--no-states"];

const NOT_INHERITED = /^(MB_VISUAL_(?!BROWSER)|GITHUB_|GIT_|FORCE_COLOR|CI$)/;
const HAS_NO_OUT = ["recover", "doctor", "lint", "comment"];

/** Node spends a tenth of a second on them at every start, and only an install speaks TLS. */
export const NO_CERTIFICATES = { NODE_EXTRA_CA_CERTS: undefined };

export interface CliOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
}

export class Cli {
  /** A temporary folder that is in no checkout. */
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), "mb-visual-spec-")));
  readonly stateFolder = join(this.folder, "state");
  readonly tempFolder = join(this.folder, "temp");
  defaults: CliOptions = { cwd: this.folder };
  readonly #running = new Set<ChildProcess>();
  #runs = 0;

  constructor() {
    mkdirSync(this.tempFolder);
  }

  environment(env?: CliOptions["env"]) {
    const inherited = Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(name));
    const own = { XDG_STATE_HOME: this.stateFolder, TMPDIR: this.tempFolder };
    return { ...Object.fromEntries(inherited), ...NO_CERTIFICATES, ...own, ...this.defaults.env, ...env };
  }

  /** Adds a fresh --out unless the arguments have one. The process leads a group of its own, as in a shell. */
  start(args: string[], { cwd = this.defaults.cwd!, env }: CliOptions = {}) {
    refuseOwnCheckout(cwd);
    const given = args.includes("--out") ? args[args.indexOf("--out") + 1] : undefined;
    const out = given ?? join(this.folder, `run-${++this.#runs}`);
    const extra = given || HAS_NO_OUT.includes(args[0]!) ? [] : ["--out", out];
    const child = spawn(process.execPath, [CLI, ...args, ...extra], {
      cwd,
      env: this.environment(env),
      detached: true,
    });
    this.#running.add(child);
    const text = { stdout: "", stderr: "" };
    child.stdout.on("data", (chunk) => (text.stdout += chunk));
    child.stderr.on("data", (chunk) => (text.stderr += chunk));

    const done = once(child, "close").then(([code]) => {
      this.#running.delete(child);
      const json = join(out, "report.json");
      const report = (existsSync(json) ? JSON.parse(readFileSync(json, "utf8")) : undefined) as Report;
      // The terminal's summary wraps its lines.
      const output = `${text.stderr}\n${text.stdout}`.replace(/\s+/g, " ");
      return { code: code as number | null, ...text, output, out, report };
    });
    const printed = (wanted: string) =>
      new Promise<void>((resolve, reject) => {
        const look = () => text.stderr.includes(wanted) && resolve();
        child.stderr.on("data", look);
        look();
        done.then(({ output }) => reject(new Error(`It ended without printing ${wanted}: ${output}`)));
      });
    return { child, done, printed };
  }

  run(args: string[], options?: CliOptions) {
    return this.start(args, options).done;
  }

  async dispose() {
    for (const child of this.#running) child.kill("SIGKILL");
    await Promise.all([...this.#running].map((child) => once(child, "close")));
    // A killed run's browser writes to its profile as it exits. Unlike `rmSync`, `rm` lists the folder again on a retry.
    await rm(this.folder, { recursive: true, force: true, maxRetries: 10 });
  }
}

/** Kills the browser that this run started, with all its processes. */
export function killBrowserOf({ pid }: ChildProcess) {
  const processes = execFileSync("ps", ["-A", "-o", "pid=,ppid=,command="], { encoding: "utf8" }).split("\n");
  const browser = processes.find((line) => new RegExp(`^\\s*\\d+\\s+${pid} .*--headless`).test(line))!;
  process.kill(-Number.parseInt(browser), "SIGKILL");
}

/** Such as `{ "dark-narrow": "changed", "dark-narrow hover": "changed" }`, for a run of one page. */
export function verdicts({ comparisons }: Report) {
  const nameOf = ({ theme, viewport, state }: Report["comparisons"][number]) =>
    `${theme}-${viewport}${state === "default" ? "" : ` ${state}`}`;
  return Object.fromEntries(comparisons.map((comparison) => [nameOf(comparison), comparison.status]));
}

/** Such as `{ "/dashboard/1": "same" }`, for a run of one shot a page. */
export function verdictsByPage({ comparisons }: Report) {
  return Object.fromEntries(comparisons.map(({ page, status }) => [page, status]));
}

export const STACK_TRACE = /\bat .*\.[cm]?js:\d+/;

export const test = base.extend<{ cli: Cli }>({
  cli: async ({}, use) => {
    const cli = new Cli();
    await use(cli);
    await cli.dispose();
  },
});
