import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Browser } from "@playwright/test";
import type { App } from "../apps/app.js";
import { firstLine } from "../capture/launch.js";
import { type ServedCopy, Tab, type TabOptions } from "../capture/tab.js";
import { within } from "../common/abort.js";
import { hasNamedPages } from "../config/pages.js";
import { createRecorder, type Recorder } from "../explain/recorder.js";
import type { FileChange } from "../model/file-change.js";
import type { Side } from "../model/sides.js";
import type { RunContext } from "../sides/source.js";
import type { Lasting } from "./lasting.js";
import { closeTab, LAST_LOOK_MS, MOST_LOADS_OF_A_TAB } from "./tab-store.js";

export const FIRST_SEED = 1;

/** What is the same for every shot of a run. */
export interface ShootingContext {
  run: RunContext;
  lasting: Lasting;
  browser: Browser;
  clock: Date;
  /** The repository's root, if there is one. */
  root: string | undefined;
  changes: FileChange[];
}

/** What a tab is opened with, and cannot change. */
export type TabKind = Pick<TabOptions, "scale" | "seed" | "isGuarded">;

/** The tab in which one side is shot, with its recorder. It is kept from load to load, and replaced when it has to be. */
export class SideTab {
  /** Where its shots go. */
  readonly dir: string;
  readonly observedDir: string;
  /** What the side is served from in the current round. */
  copy: ServedCopy | undefined;
  #current: { tab: Tab; recorder: Recorder | undefined; kind: TabKind; options: TabOptions } | undefined;
  #gettingReady: Promise<unknown>;
  #closing: Promise<void> | undefined;

  /**
   * Opens the first tab at once. A renderer takes half a second to start, and can do so while the builds are copied.
   */
  constructor(
    readonly side: Side,
    readonly app: App,
    private readonly copiedOrigins: string[],
    private readonly context: ShootingContext,
  ) {
    const { scratch, settings } = context.run;
    this.dir = (side === "before" && context.lasting.kept?.()?.dir) || scratch;
    this.observedDir = join(this.dir, "observed");
    // A failure is ignored here. It is reported when the tab is taken, which opens it again.
    this.#gettingReady = this.#open({
      scale: settings.viewports[0]?.scale ?? 1,
      seed: FIRST_SEED,
      isGuarded: !hasNamedPages(settings),
    }).catch(() => {});
  }

  /** An empty tab. Give it back with `clear` or `close`. */
  async take(kind: TabKind): Promise<Tab> {
    await this.#gettingReady;
    const current = this.#current;
    const tab = current && isDeepStrictEqual(current.kind, kind) ? current.tab : await this.#open(kind);
    if (this.copy) await tab.serveFrom(this.copy);
    return tab;
  }

  /** Records what the page is made of, under a name, where the browser can tell. */
  async observe(name: string): Promise<void> {
    const current = this.#current;
    await current?.recorder?.observe(name).catch((error: unknown) => {
      if (!current.tab.page.isClosed()) this.#warnOfCauses(error);
    });
  }

  /**
   * Starts to clear the tab for the next load, or to close it. That runs in the background while the page is judged.
   */
  clear(): void {
    const current = this.#current;
    const isKept = current?.tab.isReusable && current.tab.loads + 1 < MOST_LOADS_OF_A_TAB;
    const cleared = isKept
      ? current.tab.clear().then(
          () => true,
          () => false,
        )
      : Promise.resolve(false);
    this.#gettingReady = within(LAST_LOOK_MS, cleared).then((isClear) => (isClear ? undefined : this.#drop()));
  }

  /** Resolves when all that was observed is on disk. */
  async close(): Promise<void> {
    await this.#gettingReady;
    await this.#drop();
  }

  async #open(kind: TabKind): Promise<Tab> {
    await this.#drop();
    const { app, copiedOrigins, side } = this;
    const { run, browser, clock, root, changes } = this.context;
    const options = { settings: run.settings, app, copiedOrigins, clock, ...kind };
    const tab = await (this.context.lasting.tabs?.[side] ?? Tab).open(browser, options);
    const readServed = async (url: string) => this.copy?.read(url);
    const recorder =
      tab.cdp && (await createRecorder(tab.page, { dir: this.observedDir, root, changes, side, readServed }));
    this.#current = { tab, recorder, kind, options };
    return tab;
  }

  async #drop(): Promise<void> {
    const current = this.#current;
    this.#current = undefined;
    if (!current) return this.#closing;
    const close = async () => {
      await current.recorder?.close().catch((error: unknown) => this.#warnOfCauses(error));
      const store = this.context.lasting.tabs?.[this.side];
      if (store) store.giveBack(current.tab, this.context.browser, current.options);
      else await closeTab(current.tab);
    };
    await (this.#closing = close());
  }

  #warnOfCauses(error: unknown): void {
    this.context.run.warn(`Causes may be missing: ${firstLine(error)}`);
  }
}
