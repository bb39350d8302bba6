import { setTimeout as pause } from "node:timers/promises";
import type { Browser } from "@playwright/test";
import { launchBrowser } from "../capture/launch.js";
import { inBackground, within } from "../common/abort.js";
import type { Settings } from "../config/settings.js";

// Playwright touches the disk a few times before it spawns, and each of those would queue behind our own loading.
const HEAD_START_MS = 25;
const LONGEST_CLOSE_MS = 10_000;

/** A browser that starts before it is needed. A failure to start shows only when it is asked for. */
export class EarlyBrowser {
  #starting: Promise<Browser> | undefined;
  #closing: Promise<unknown> | undefined;

  constructor(private readonly settings: Settings) {}

  async begin(): Promise<void> {
    void this.get();
    await pause(HEAD_START_MS);
  }

  get(): Promise<Browser> {
    return (this.#starting ??= inBackground(launchBrowser(this.settings)));
  }

  async close(): Promise<void> {
    const closing = () => this.#starting?.then((browser) => browser.close()).catch(() => {});
    await (this.#closing ??= within(LONGEST_CLOSE_MS, Promise.resolve(closing())));
  }
}
