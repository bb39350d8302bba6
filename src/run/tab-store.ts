import { isDeepStrictEqual } from "node:util";
import type { Browser } from "@playwright/test";
import { Tab, type TabOptions } from "../capture/tab.js";
import { within } from "../common/abort.js";

/** How long a tab that may be stuck gets to answer. */
export const LAST_LOOK_MS = 5000;
// A renderer holds on to a little of every page that it has shown.
export const MOST_LOADS_OF_A_TAB = 10;

export const closeTab = (tab: Tab) =>
  within(
    LAST_LOOK_MS,
    tab.close().catch(() => {}),
  );

/** Keeps one side's tab between the comparisons of a watch, with its renderer started and its caches warm. */
export class TabStore {
  #spare: Promise<{ tab: Tab; browser: Browser; options: TabOptions } | undefined> = Promise.resolve(undefined);

  async open(browser: Browser, options: TabOptions): Promise<Tab> {
    const waiting = this.#spare;
    this.#spare = Promise.resolve(undefined);
    const spare = await waiting;
    const comparable = ({ app: _app, ...rest }: TabOptions) => rest;
    const fits =
      spare?.browser === browser &&
      spare.options.app === options.app &&
      isDeepStrictEqual(comparable(spare.options), comparable(options));
    if (fits && !spare.tab.crashed && !spare.tab.page.isClosed()) return spare.tab;
    if (spare) await closeTab(spare.tab);
    return Tab.open(browser, options);
  }

  /**
   * Keeps a tab for the next comparison. One that has served many loads, or was left mid-page, is replaced in the
   * background.
   */
  giveBack(tab: Tab, browser: Browser, options: TabOptions): void {
    const isSound = tab.isReusable && tab.loads < MOST_LOADS_OF_A_TAB && tab.page.url() === "about:blank";
    const renew = async () => (await closeTab(tab), Tab.open(browser, options));
    const earlier = this.close();
    this.#spare = earlier
      .then(async () => ({ tab: isSound ? tab : await renew(), browser, options }))
      .catch(() => undefined);
  }

  async close(): Promise<void> {
    const spare = this.#spare;
    this.#spare = Promise.resolve(undefined);
    const { tab } = (await spare) ?? {};
    if (tab) await closeTab(tab);
  }
}
