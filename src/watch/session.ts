// Holds what a watch keeps between comparisons, and renews each part when it stops working.
import { randomUUID } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser } from "@playwright/test";
import type { App } from "../apps/app.js";
import { describeBrowser, launchBrowser, LONGEST_CLOSE_MS } from "../capture/launch.js";
import { inBackground, within } from "../common/abort.js";
import type { Host } from "../common/host.js";
import type { Settings } from "../config/settings.js";
import { Comparer } from "../compare/comparer.js";
import type { Checkout } from "../git/checkout.js";
import { onSides } from "../model/sides.js";
import type { DevServer } from "../rebuild/build.js";
import { KeptShots } from "../run/kept-shots.js";
import { TabStore } from "../run/tab-store.js";
import { UndoStack } from "../run/undo.js";
import { openDevServerOf } from "../sides/from-git.js";
import { signIn } from "../sides/sign-in.js";
import { type RunContext, startOfMinute } from "../sides/source.js";
import type { After, HeldBefore } from "./held-before.js";

/** A period in which both sides get the same API replies and the same clock. */
interface Data {
  dir: string;
  clock: Date;
  shots: KeptShots;
  /** The files that were part of the change when the kept shots were taken. */
  paths: Set<string>;
}

export class Session {
  readonly tabs = onSides(() => new TabStore());
  before: HeldBefore | undefined;
  /** The user's build as of the last comparison that copied one. */
  after: After | undefined;
  data: Data;
  devServer: DevServer | undefined;
  /** Whether the browser has crashed, or could not start. */
  hasLostBrowser = false;
  #app: { app: App; undo: UndoStack; data: Data } | undefined;
  #comparer = new Comparer();
  #browser: Promise<Browser> | undefined;

  /** @param run Its scratch folder and its signal are those of the whole watch. */
  private constructor(
    readonly run: RunContext,
    readonly checkout: Checkout,
  ) {
    this.data = this.#newData();
  }

  static async open(settings: Settings, host: Host, checkout: Checkout): Promise<Session> {
    const { progress } = host;
    const run: RunContext = {
      ...host,
      settings,
      scratch: await mkdtemp(join(tmpdir(), "mb-visual-check-")),
      defer() {},
      warn: (text) => progress.notice(text),
      phase: (_name, title) => void (title && progress.step(title)),
      describeBrowser: async () => describeBrowser(await session.browser()),
    };
    const session: Session = new Session(run, checkout);
    return session;
  }

  get app(): App {
    return this.#app!.app;
  }

  browser(): Promise<Browser> {
    return (this.#browser ??= inBackground(this.#launchBrowser()));
  }

  comparer(): Comparer {
    if (this.#comparer.isClosed) this.#comparer = new Comparer();
    return this.#comparer;
  }

  restartBrowserIfLost(): void {
    if (!this.hasLostBrowser) return;
    this.run.progress.notice("Starting the browser again.");
    this.#browser = undefined;
    this.hasLostBrowser = false;
  }

  /** Signs in, the first time and whenever the session has ended or the data was renewed. */
  async connectApp(): Promise<void> {
    const isCurrent = this.#app?.data === this.data;
    if (isCurrent && ((await this.app.isSignedIn?.()) ?? true)) return;
    if (isCurrent) this.run.progress.notice("The session has ended. Signing in again.");
    await this.#leaveApp();
    const undo = new UndoStack();
    // A watch never compares a change to the backend, so both sides can share every reply.
    const app = await signIn({ ...this.run, scratch: this.data.dir, defer: undo.defer }, { changedPaths: [] }).catch(
      async (error: unknown) => {
        await undo.run();
        throw error;
      },
    );
    this.#app = { app, undo, data: this.data };
  }

  /** Returns whether the dev server has restarted since the last call. */
  async connectDevServer(): Promise<boolean> {
    const earlier = this.devServer;
    if (earlier && !earlier.hasGone()) return false;
    await earlier?.close();
    this.devServer = await openDevServerOf(this.app, { ...this.run, defer: () => {} });
    return earlier !== undefined;
  }

  /** Drops the stored replies, so that both sides ask the server again. */
  async renewData(): Promise<void> {
    await rm(this.data.dir, { recursive: true, force: true });
    this.data = this.#newData();
  }

  /**
   * Drops the kept shots if a new file has joined the change. Source lines are looked up while shooting, and more
   * exactly for changed files.
   * @param paths The changed files that "before" has.
   */
  async forgetShotsUnlessTheyKnow(paths: string[]): Promise<void> {
    if (paths.every((path) => this.data.paths.has(path))) return;
    await this.forgetShots();
    for (const path of paths) this.data.paths.add(path);
  }

  async forgetShots(): Promise<void> {
    this.data.shots = new KeptShots();
    await rm(this.shotsDir, { recursive: true, force: true });
  }

  get shotsDir(): string {
    return join(this.data.dir, "before");
  }

  async close(): Promise<void> {
    await within(LONGEST_CLOSE_MS, this.#disconnect());
    await rm(this.run.scratch, { recursive: true, force: true, maxRetries: 3 }).catch(() => {});
  }

  async #launchBrowser(): Promise<Browser> {
    try {
      const browser = await launchBrowser(this.run.settings);
      return browser.on("disconnected", () => (this.hasLostBrowser = true));
    } catch (error) {
      this.hasLostBrowser = true;
      throw error;
    }
  }

  async #disconnect(): Promise<void> {
    await Promise.allSettled([
      this.tabs.before.close(),
      this.tabs.after.close(),
      this.#comparer.close(),
      this.devServer?.close(),
      this.#leaveApp(),
    ]);
    await this.#browser?.then((browser) => browser.close()).catch(() => {});
  }

  async #leaveApp(): Promise<void> {
    const { problems = [] } = (await this.#app?.undo.run()) ?? {};
    for (const problem of problems) this.run.progress.notice(problem);
    this.#app = undefined;
  }

  #newData(): Data {
    return {
      dir: join(this.run.scratch, randomUUID()),
      clock: startOfMinute(),
      shots: new KeptShots(),
      paths: new Set(),
    };
  }
}
