import type { AppDriver } from "../capture/app-driver.js";
import { firstLine } from "../capture/launch.js";
import type { Tab } from "../capture/tab.js";
import type { Visit } from "../capture/visit.js";
import { within } from "../common/abort.js";
import { createRecorder, type Recorder } from "../explain/recorder.js";
import type { FileChange } from "../model/file-change.js";
import type { TabSupply } from "./tab-supply.js";
import type { Side } from "./take.js";

// A renderer holds on to a little of every page that it has shown.
const MOST_LOADS_OF_A_TAB = 10;
/** How long a tab that may be stuck gets to answer. */
export const LAST_LOOK_MS = 5000;

export interface StageOptions {
  tabs: TabSupply;
  root: string | undefined;
  changes: FileChange[];
  warn(text: string): void;
}

interface TabInUse {
  tab: Tab;
  scale: number;
  loads: number;
  recording?: { side: Side; recorder: Recorder };
}

/** The tab in which pages are shot, with its recorder. It is kept from load to load, and replaced when it has to be. */
export class Stage {
  #current: TabInUse | undefined;
  #tidying: Promise<void> = Promise.resolve();

  constructor(
    private readonly options: StageOptions,
    private readonly observedDir: string,
  ) {}

  get tab(): Tab | undefined {
    return this.#current?.tab;
  }

  async tabFor(scale: number, app: AppDriver, side: Side): Promise<Tab> {
    const { tabs, root, changes } = this.options;
    await this.leavePage();
    if (this.#current?.scale !== scale || (!app.reusesTab && this.#current.loads > 0)) await this.drop();
    const current = (this.#current ??= { tab: await tabs.open(scale, app.storageState), scale, loads: 0 });
    if (current.tab.cdp && current.recording?.side !== side) {
      await this.#closeRecorder();
      const recorder = await createRecorder(current.tab.page, { dir: this.observedDir, root, changes, side });
      current.recording = { side, recorder };
    }
    return current.tab;
  }

  async observe(name: string): Promise<void> {
    await this.#current?.recording?.recorder.observe(name).catch((error: unknown) => this.#warnOfExplanations(error));
  }

  /** Begins to make the tab ready for the next load, or to give it up. That goes on while the take is judged. */
  tidyAfter(visit: Visit, app: AppDriver): void {
    const current = this.#current;
    const clear = async () => {
      await visit.close();
      if (!current || !app.reusesTab || ++current.loads >= MOST_LOADS_OF_A_TAB) return false;
      await current.tab.clear();
      return true;
    };
    const clearing = clear().catch(() => false);
    this.#tidying = within(LAST_LOOK_MS, clearing).then((isClear) => (isClear ? undefined : this.drop()));
  }

  /** Waits until the last page has been left, so that it cannot reload itself when the server rebuilds. */
  leavePage(): Promise<void> {
    return this.#tidying;
  }

  /** Waits until all that was observed is on disk. */
  async flush(): Promise<void> {
    await this.leavePage();
    await this.#closeRecorder();
  }

  async drop(): Promise<void> {
    await within(LAST_LOOK_MS, this.#closeRecorder());
    const { tab } = this;
    this.#current = undefined;
    await within(LAST_LOOK_MS, tab?.close().catch(() => {}) ?? Promise.resolve());
  }

  async #closeRecorder(): Promise<void> {
    const recorder = this.#current?.recording?.recorder;
    delete this.#current?.recording;
    await recorder?.close().catch((error: unknown) => this.#warnOfExplanations(error));
  }

  #warnOfExplanations(error: unknown): void {
    if (this.tab?.page.isClosed() === false) this.options.warn(`Causes may be missing: ${firstLine(error)}`);
  }
}
