import { stat } from "node:fs/promises";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { App } from "../apps/app.js";
import { inBackground, limitOf } from "../common/abort.js";
import { counted, listed } from "../common/text.js";
import { UserError } from "../common/user-error.js";
import type { Checkout } from "../git/checkout.js";
import { planSwap, type SwapPlan } from "../git/plan.js";
import { pop } from "../git/pop.js";
import { stash } from "../git/stash.js";
import type { Build, DevServer } from "../rebuild/build.js";
import { bundleMentions } from "../rebuild/code-digest.js";
import { pollingPatienceMs } from "../rebuild/polled-server.js";
import { viteServesAsItIs } from "../rebuild/vite-modules.js";
import type { RunContext } from "./source.js";

// Someone who pressed Ctrl-C has their files back at once, and should not wait long for the bundle.
const LONGEST_WAIT_WHEN_STOPPING_MS = 15_000;

/** What it takes to have one dev server build both sides. */
export interface Builds {
  run: RunContext;
  app: App;
  devServer: DevServer;
  swap: Swap;
}

/** The stash and the pop, each with the dev server listening. */
export class Swap {
  work: "untouched" | "aside" | "back" = "untouched";
  /** The changed files, relative to `root`. */
  readonly paths: string[];
  readonly root: string;
  #watcherReacted = true;
  #hasTriedPop = true;
  #wasAside = { from: 0, to: 0 };

  constructor(
    private readonly run: RunContext,
    private readonly checkout: Checkout,
    readonly plan: SwapPlan,
    private readonly devServer: DevServer,
  ) {
    this.root = checkout.root;
    this.paths = plan.changes.map(({ path }) => path);
  }

  /** @param code The addresses of the app's scripts and styles. They show whether the watcher should have reacted. */
  async setAside(code: string[]): Promise<Build> {
    const { run, checkout, plan } = this;
    const { signal } = run;
    signal.throwIfAborted();
    run.phase("stash", `Setting aside ${counted(this.paths.length, "changed file")}`);
    run.defer(() => this.#undo());
    this.work = "aside";
    this.#hasTriedPop = false;
    this.#wasAside.from = Date.now();
    let isMoved = false;
    const move = async () => {
      await stash(checkout, plan);
      isMoved = true;
    };
    const build = await this.devServer.after(move, this.#absolutePaths, signal).catch((error: unknown) => {
      if (!isMoved) this.#watcherReacted = false;
      if (!isMoved || !(error instanceof UserError) || signal.aborted) throw error;
      throw new UserError(`With your changes set aside, for the "before" side: ${error.problem}`, error.fix);
    });
    this.#watcherReacted = build.reacted;
    if (!build.reacted) await this.#refuseDeafWatcher(code);
    return build;
  }

  /** Resolves once the files are back. `rebuilt` is undefined if the watcher took no notice of the stash. */
  async putBack(): Promise<{ rebuilt: Promise<Build | undefined> }> {
    this.run.phase("pop", "Putting your changes back");
    const { disturbances, rebuilt } = await this.#pop(this.run.signal);
    if (disturbances.length === 0) return { rebuilt };
    await rebuilt.catch(() => {});
    throw new UserError(disturbances.join("\n"), "Look that over, then run again.");
  }

  /**
   * Returns whether the working tree has been edited since the plan was made. A file that was written while the work
   * was aside may have reached "before" alone, and gets a warning.
   */
  async warnOfEdits(): Promise<boolean> {
    const { checkout, plan } = this;
    // Planning fails if a merge or rebase has begun since. That counts as an edit too.
    const now = await planSwap(checkout, plan.baseCommit, plan.leave).catch(() => undefined);
    if (!now) return true;
    const strays = [];
    for (const { path } of now.changes.filter((change) => !this.paths.includes(change.path))) {
      const written = (await stat(join(this.root, path)).catch(() => undefined))?.mtimeMs ?? 0;
      if (written >= this.#wasAside.from && written <= this.#wasAside.to) strays.push(path);
    }
    if (strays.length > 0) {
      this.run.warn(`${listed(strays)} changed while your work was set aside, so "before" may show that edit.`);
    }
    return !isDeepStrictEqual(now.steps, plan.steps);
  }

  get #absolutePaths(): string[] {
    return this.paths.map((path) => join(this.root, path));
  }

  async #pop(signal: AbortSignal): Promise<{ disturbances: string[]; rebuilt: Promise<Build | undefined> }> {
    return new Promise((resolve, reject) => {
      const move = async () => {
        this.#hasTriedPop = true;
        this.#wasAside.to = Date.now();
        const { disturbances } = await pop(this.checkout);
        this.work = "back";
        resolve({ disturbances, rebuilt });
      };
      const rebuilt: Promise<Build | undefined> = inBackground(
        this.#watcherReacted ? this.devServer.after(move, this.#absolutePaths, signal) : move().then(() => undefined),
      );
      rebuilt.catch(reject);
    });
  }

  /** Throws if the watcher ignored a file that is in the bundle. It is right to ignore any other file. */
  async #refuseDeafWatcher(code: string[]): Promise<void> {
    const { url, timeoutMs } = this.run.settings;
    if (this.devServer.kind === "polled") {
      return this.run.warn(
        `${url} served nothing new in the ${Math.round(pollingPatienceMs(timeoutMs) / 1000)} s after your changes were set aside. ` +
          "If it serves a static build, start a dev server or set `rebuild` in the config. If it is slow, raise --timeout.",
      );
    }
    const isCompiled = (path: string) => this.devServer.kind !== "vite" || !viteServesAsItIs(path);
    const bundled = await bundleMentions(code, this.paths.filter(isCompiled), this.run.signal);
    if (bundled.length === 0) return;
    throw new UserError(
      `The dev server of ${url} did not rebuild when ${listed(bundled)} changed, although its ` +
        "bundle holds that code. Its watcher is stuck, or it watches another checkout.",
      "Restart the dev server from this checkout, then run again.",
    );
  }

  async #undo(): Promise<void> {
    if (this.#hasTriedPop) return;
    const { settings, progress } = this.run;
    const longestMs = this.devServer.kind === "command" ? Infinity : LONGEST_WAIT_WHEN_STOPPING_MS;
    progress.step("Putting your changes back");
    const { disturbances, rebuilt } = await this.#pop(limitOf(Math.min(settings.timeoutMs, longestMs)));
    await rebuilt.catch((error: unknown) => {
      const reason = error instanceof UserError ? ` ${error.problem}` : "";
      progress.notice(`Your changes are back, but may not have been rebuilt yet.${reason}`);
    });
    if (disturbances.length > 0) throw new UserError(disturbances.join("\n"), "Look that over, then run again.");
  }
}

export function staleServerError(): UserError {
  return new UserError(
    "The dev server still serves the code from before your changes.",
    "Restart the dev server, then run again.",
  );
}
