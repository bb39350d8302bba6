import { readFileSync } from "node:fs";
import type { Browser, CDPSession, Page } from "@playwright/test";
import { packageFile } from "../common/package.js";
import type { Settings } from "../config/settings.js";
import { Requests } from "./requests.js";

const AGENT = packageFile("dist/capture/in-page/agent.bundle.js");
const MOST_PAGE_ERRORS = 50;

export interface TabOptions extends Pick<Settings, "locale" | "timeZone" | "timeoutMs"> {
  scale: number;
  clock: Date;
  storageState: string | undefined;
}

/** One browser tab in a context of its own. It is used for load after load, which keeps V8's compiled code warm. */
export class Tab {
  readonly requests: Requests;
  /** Uncaught and console errors since the last `clear`. */
  readonly errors = new Set<string>();
  crashed = false;

  private constructor(
    readonly page: Page,
    /** Chromium only. */
    readonly cdp: CDPSession | undefined,
    private readonly storageState: string | undefined,
  ) {
    this.requests = new Requests(page);
    const note = (text: string) => this.errors.size < MOST_PAGE_ERRORS && this.errors.add(text.slice(0, 500));
    page.on("pageerror", (error) => note(`Uncaught ${error.name}: ${error.message}`));
    page.on("console", (message) => message.type() === "error" && note(message.text()));
    page.on("crash", () => (this.crashed = true));
  }

  static async open(browser: Browser, options: TabOptions): Promise<Tab> {
    const isChromium = browser.browserType().name() === "chromium";
    const context = await browser.newContext({
      deviceScaleFactor: options.scale,
      locale: options.locale,
      timezoneId: options.timeZone,
      storageState: options.storageState,
      reducedMotion: "reduce",
      bypassCSP: true,
      // A service worker would answer requests out of our sight, perhaps with the other side's code.
      serviceWorkers: "block",
    });
    context.setDefaultTimeout(options.timeoutMs);
    // One script, since Playwright does not promise an order among several.
    const agent = readFileSync(AGENT, "utf8");
    await context.addInitScript(`${agent};__mbVisualCheck.startClock(${options.clock.getTime()})`);
    // A document that the runner fetched for the browser counts as public, and could not reach the dev server.
    // An older Chromium knows neither the rule nor the permission.
    const permitting = isChromium && context.grantPermissions(["local-network-access"]).catch(() => {});
    const [page] = await Promise.all([context.newPage(), permitting]);
    const cdp = isChromium ? await context.newCDPSession(page) : undefined;
    if (cdp) await moveWindowFromCursor(cdp);
    return new Tab(page, cdp, options.storageState);
  }

  /** Leaves the page, so that it cannot hot-reload, and forgets what it stored. */
  async clear(): Promise<void> {
    await this.page.evaluate(async () => {
      // A listener added now runs after the page's own, which may store something as it goes.
      addEventListener("pagehide", () => [localStorage, sessionStorage].forEach((storage) => storage.clear()));
      for (const { name } of (await indexedDB.databases?.()) ?? []) if (name) indexedDB.deleteDatabase(name);
    });
    await Promise.all([this.page.goto("about:blank"), this.page.context().clearCookies()]);
    if (this.storageState) await this.page.context().setStorageState(this.storageState);
    this.requests.reset();
    this.errors.clear();
  }

  /** Outside the viewport, since 0,0 is a place that can be hovered. */
  async parkPointer(): Promise<void> {
    await this.page.mouse.move(-1, -1);
  }

  async close(): Promise<void> {
    await this.page.context().close();
  }
}

/** A headless screen has a cursor of its own at 0,0, which hovers the corner of each page at some moment after it loads. */
async function moveWindowFromCursor(cdp: CDPSession): Promise<void> {
  const { windowId } = await cdp.send("Browser.getWindowForTarget");
  await cdp.send("Browser.setWindowBounds", { windowId, bounds: { left: 50, top: 50 } });
}
