import { join } from "node:path";
import type { Browser } from "@playwright/test";
import { firstLine } from "../capture/launch.js";
import { Tab } from "../capture/tab.js";
import { within } from "../common/abort.js";
import { createRecorder, type Recorder } from "../explain/recorder.js";
import type { FileChange } from "../model/file-change.js";
import type { Side } from "../model/sides.js";
import type { LiveSide, RunContext } from "../sides/source.js";

// A renderer holds on to a little of every page that it has shown.
const MOST_LOADS_OF_A_TAB = 10;
/** How long a tab that may be stuck gets to answer. */
export const LAST_LOOK_MS = 5000;

/** What is the same for every shot of a run. */
export interface ShootingContext {
  run: RunContext;
  browser: Browser;
  clock: Date;
  /** The repository's root, if there is one. */
  root: string | undefined;
  changes: FileChange[];
}

/** The tab in which one side is shot, with its recorder. It is kept from load to load, and replaced when it has to be. */
export class SideTab {
  readonly observedDir: string;
  #current: { tab: Tab; recorder: Recorder | undefined; scale: number; loads: number } | undefined;
  #clearing: Promise<void> = Promise.resolve();
  #closing: Promise<void> | undefined;

  constructor(
    readonly side: Side,
    readonly live: LiveSide,
    private readonly context: ShootingContext,
  ) {
    this.observedDir = join(context.run.scratch, "observed");
  }

  /** An empty tab. Give it back with `clear` or `close`. */
  async take(scale: number): Promise<Tab> {
    await this.#clearing;
    if (this.#current?.scale === scale) return this.#current.tab;
    await this.close();
    const { run, browser, clock, root, changes } = this.context;
    const { app, copy } = this.live;
    const tab = await Tab.open(browser, { settings: run.settings, app, copy, scale, clock });
    const recording = { dir: this.observedDir, root, changes, side: this.side, readServed: copy?.read };
    this.#current = { tab, recorder: tab.cdp && (await createRecorder(tab.page, recording)), scale, loads: 0 };
    return tab;
  }

  /** Records what the page is made of, under a name, where the browser can tell. */
  async observe(name: string): Promise<void> {
    const current = this.#current;
    await current?.recorder?.observe(name).catch((error: unknown) => {
      if (!current.tab.page.isClosed()) this.#warnOfCauses(error);
    });
  }

  /** Begins to make the tab ready for the next load, or to give it up. That goes on while the page is judged. */
  clear(): void {
    const current = this.#current;
    const isKept = current?.tab.isReusable && ++current.loads < MOST_LOADS_OF_A_TAB;
    const cleared = isKept
      ? current.tab.clear().then(
          () => true,
          () => false,
        )
      : Promise.resolve(false);
    this.#clearing = within(LAST_LOOK_MS, cleared).then((isClear) => (isClear ? undefined : this.close()));
  }

  /** Resolves when all that was observed is on disk. */
  async close(): Promise<void> {
    const current = this.#current;
    this.#current = undefined;
    if (!current) return this.#closing;
    const close = async () => {
      await current.recorder?.close().catch((error: unknown) => this.#warnOfCauses(error));
      await within(
        LAST_LOOK_MS,
        current.tab.close().catch(() => {}),
      );
    };
    await (this.#closing = close());
  }

  #warnOfCauses(error: unknown): void {
    this.context.run.warn(`Causes may be missing: ${firstLine(error)}`);
  }
}
