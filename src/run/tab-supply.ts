import { Tab } from "../capture/tab.js";
import { inBackground } from "../common/abort.js";
import type { Settings } from "../config/settings.js";
import type { EarlyBrowser } from "./early-browser.js";

/** Opens a run's tabs. The first is begun at once, while the run is still planning and signing in. */
export class TabSupply {
  readonly firstScale: number;
  #early: Promise<Tab> | undefined;

  constructor(
    private readonly browser: EarlyBrowser,
    private readonly settings: Settings,
    private readonly clock: Date,
  ) {
    this.firstScale = settings.viewports[0]?.scale ?? 1;
    // Whether a storage state applies depends on what the app turns out to be.
    if (!settings.storageState) this.#early = inBackground(this.open(this.firstScale, undefined));
  }

  async open(scale: number, storageState: string | undefined): Promise<Tab> {
    const { settings, clock } = this;
    const early = scale === this.firstScale ? this.#early : undefined;
    if (early) this.#early = undefined;
    return early ?? Tab.open(await this.browser.get(), { ...settings, clock, scale, storageState });
  }
}
