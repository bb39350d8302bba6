import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, realpath, rm } from "node:fs/promises";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import { type Demo, type DemoOptions, startDemo } from "../../demo/harness.js";
import { findBrowser } from "../../src/capture/find-browser.js";
import { messageOf } from "../../src/common/user-error.js";
import { samplePeakMemory } from "./memory.js";

export const PROJECT = join(import.meta.dirname, "../..");

/** Real credentials, a git hook's repository and CI's own behaviour must not reach what is measured. */
const NOT_INHERITED = /^(MB_VISUAL_|GITHUB_|GIT_|FORCE_COLOR|CI$)/;

export interface RunOptions {
  /** The process starts in this demo's checkout, and signs in to its app. */
  demo?: Demo;
  env?: Record<string, string>;
  /** Sampling takes processor time, so it is off unless an interval is given. */
  sampleMemoryMs?: number;
}

export interface Measurement {
  ms: number;
  peakBytes: number | undefined;
}

export interface Finished extends Measurement {
  code: number | null;
  stdout: string;
  stderr: string;
}

/** A temporary folder, and the processes and demos of one benchmark. */
export class Workspace {
  readonly #running = new Map<ChildProcess, Promise<unknown>>();
  readonly #demos: Promise<Demo>[] = [];
  #stopped = false;

  constructor(
    readonly folder: string,
    readonly browserPath: string | undefined,
  ) {}

  newFolder(): Promise<string> {
    return mkdtemp(join(this.folder, "run-"));
  }

  startDemo(options?: DemoOptions): Promise<Demo> {
    this.#refuseIfStopped();
    const starting = startDemo(options);
    this.#demos.push(starting);
    return starting;
  }

  /** The process is ended with the workspace at the latest. */
  start(command: string, args: string[], { demo, env }: RunOptions = {}) {
    this.#refuseIfStopped();
    const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(name)));
    const own = {
      XDG_STATE_HOME: join(this.folder, "state"),
      TMPDIR: this.folder,
      MB_VISUAL_BROWSER: this.browserPath,
    };
    const child = spawn(command, args, {
      cwd: demo?.root ?? this.folder,
      env: { ...inherited, ...own, ...demo?.env, ...env },
      stdio: ["ignore", "pipe", "pipe"],
    });
    const closed = once(child, "close").finally(() => this.#running.delete(child));
    this.#running.set(child, closed);
    return { child, closed };
  }

  /** Timed from the start of the process to its end. */
  async run(command: string, args: string[], { sampleMemoryMs, ...options }: RunOptions = {}): Promise<Finished> {
    const start = performance.now();
    const { child, closed } = this.start(command, args, options);
    const text = { stdout: "", stderr: "" };
    child.stdout.setEncoding("utf8").on("data", (chunk) => (text.stdout += chunk));
    child.stderr.setEncoding("utf8").on("data", (chunk) => (text.stderr += chunk));
    const peak = sampleMemoryMs ? samplePeakMemory(child, sampleMemoryMs) : undefined;
    const [code] = await closed;
    const ms = performance.now() - start;
    this.#refuseIfStopped();
    return { code, ms, peakBytes: await peak, ...text };
  }

  /** The processes end first, since a check needs its servers to put work back. */
  async dispose(): Promise<void> {
    this.#stopped = true;
    for (const child of this.#running.keys()) child.kill();
    await Promise.allSettled(this.#running.values());
    await Promise.allSettled(this.#demos.map(async (demo) => (await demo).stop()));
    await rm(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  #refuseIfStopped(): void {
    if (this.#stopped) throw new Error("The benchmark was stopped.");
  }
}

/** Exits 1 if `measure` gives any miss, and 2 if it could not measure. */
export async function runBenchmark(measure: (workspace: Workspace) => Promise<string[]>): Promise<void> {
  const browserPath = await findBrowser("chromium", process.env.MB_VISUAL_BROWSER);
  const workspace = new Workspace(await realpath(await mkdtemp(join(tmpdir(), "mb-bench-"))), browserPath);
  const interrupted = new Promise<number>((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
      process.on(signal, () => resolve(128 + constants.signals[signal]));
    }
  });
  const measured = measure(workspace).then(
    (misses) => {
      if (misses.length === 0) return 0;
      console.log(["\n### Missed\n", ...misses.map((miss) => `- ${miss}`)].join("\n"));
      return 1;
    },
    (error) => {
      console.error(messageOf(error));
      return 2;
    },
  );
  process.exitCode = await Promise.race([measured, interrupted]);
  await workspace.dispose();
}
