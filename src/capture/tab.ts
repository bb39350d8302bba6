import { readFileSync } from "node:fs";
import type { Browser, CDPSession, Page } from "@playwright/test";
import { packageFile } from "../common/package.js";
import { hasProxy } from "../common/proxy.js";
import type { Settings } from "../config/settings.js";
import type { HotChannel } from "../model/hot-channel.js";
import type { AppDriver } from "./app-driver.js";
import { type Answerer, type Gateway, openProxy, openRouter } from "./gateway.js";
import { cutHotChannel } from "./in-page/cut-hot-channel.js";
import { Requests } from "./requests.js";
import { WriteGuard } from "./write-guard.js";

const AGENT = packageFile("dist/capture/in-page/agent.bundle.js");
const MOST_PAGE_ERRORS = 50;

/** A frozen copy of a build, which serves a tab in place of the dev server. */
export interface ServedCopy {
  answer: Answerer;
  hotChannel: HotChannel;
  /** The text of a stylesheet or source map, if the copy has it. */
  read(url: string): Promise<string | undefined>;
}

export interface TabOptions {
  settings: Pick<Settings, "locale" | "timeZone" | "timeoutMs" | "browserServer">;
  app: AppDriver;
  /** The origins whose requests a copy may answer. */
  copiedOrigins: string[];
  scale: number;
  clock: Date;
  /** The seed of the page's random numbers. */
  seed: number;
  /** Whether requests that could write are blocked. */
  isGuarded: boolean;
}

/** One browser tab in a context of its own. It can serve load after load, which keeps the browser's caches warm. */
export class Tab {
  readonly requests: Requests;
  /** Uncaught and console errors since the last `clear`. */
  readonly errors = new Set<string>();
  crashed = false;
  /** How many pages it has shown and left. */
  loads = 0;
  /** Lets the app's adapter answer the requests of the current load. */
  answerForApp: Answerer | undefined;
  #copy: ServedCopy | undefined;

  private constructor(
    readonly page: Page,
    /** Chromium only. */
    readonly cdp: CDPSession | undefined,
    readonly guard: WriteGuard | undefined,
    private readonly gateway: Gateway | undefined,
    private readonly storageState: string | undefined,
  ) {
    this.requests = new Requests(page);
    const note = (text: string) => this.errors.size < MOST_PAGE_ERRORS && this.errors.add(text.slice(0, 500));
    page.on("pageerror", (error) => note(`Uncaught ${error.name}: ${error.message}`));
    page.on("console", (message) => message.type() === "error" && note(message.text()));
    page.on("crash", () => (this.crashed = true));
  }

  static async open(browser: Browser, options: TabOptions): Promise<Tab> {
    const { settings, app } = options;
    const isChromium = browser.browserType().name() === "chromium";
    let tab: Tab | undefined;
    const answer: Answerer = async (request) =>
      (await tab?.answerForApp?.(request)) ?? (tab && tab.#copy?.answer(request));
    const gateway = await openGateway(answer, isChromium, options);
    try {
      const context = await browser.newContext({
        ...gateway?.contextOptions,
        deviceScaleFactor: options.scale,
        locale: settings.locale,
        timezoneId: settings.timeZone,
        storageState: app.storageState,
        httpCredentials: app.httpCredentials,
        // Node has already verified this certificate, perhaps with extra authorities that cannot be passed to the
        // browser.
        ignoreHTTPSErrors: app.url.startsWith("https:") && Boolean(process.env.NODE_EXTRA_CA_CERTS),
        reducedMotion: "reduce",
        bypassCSP: true,
        // A service worker would answer requests out of our sight, perhaps with the other side's code.
        serviceWorkers: app.needsServiceWorkers ? "allow" : "block",
        acceptDownloads: !options.isGuarded,
      });
      context.setDefaultTimeout(settings.timeoutMs);
      const start = { epochMs: options.clock.getTime(), seed: options.seed };
      await Promise.all([
        // One script, since Playwright does not promise an order among several.
        context.addInitScript(`${readFileSync(AGENT, "utf8")};__mbVisualCheck.start(${JSON.stringify(start)})`),
        gateway?.attach(context),
        // Chromium treats a document that the runner fetched for it as public, and blocks its requests to a local dev
        // server. This permission allows them. An older Chromium needs no permission, and rejects the call.
        isChromium && context.grantPermissions(["local-network-access"]).catch(() => {}),
      ]);
      const page = await context.newPage();
      const cdp = isChromium ? await context.newCDPSession(page) : undefined;
      if (cdp) await moveWindowFromCursor(cdp);
      const guard = options.isGuarded ? await WriteGuard.attach(context, page, app) : undefined;
      return (tab = new Tab(page, cdp, guard, gateway, app.storageState));
    } catch (error) {
      gateway?.close();
      throw error;
    }
  }

  /** Serves all later loads from the copy. */
  async serveFrom(copy: ServedCopy): Promise<void> {
    const isFirst = !this.#copy;
    this.#copy = copy;
    if (isFirst) await this.page.addInitScript(cutHotChannel, copy.hotChannel);
  }

  /** A tab can load another page only if nothing but code and fonts is left in its cache. */
  get isReusable(): boolean {
    return this.gateway?.controlsCache ?? false;
  }

  /** Leaves the page, and forgets what it stored. */
  async clear(): Promise<void> {
    await this.page.evaluate(async () => {
      // A listener added now runs after the page's own, which may store something as it goes.
      addEventListener("pagehide", () => [localStorage, sessionStorage].forEach((storage) => storage.clear()));
      for (const { name } of (await indexedDB.databases?.()) ?? []) if (name) indexedDB.deleteDatabase(name);
    });
    await this.page.goto("about:blank");
    if (this.guard) this.guard.isPinned = false;
    await this.page.context().clearCookies();
    if (this.storageState) await this.page.context().setStorageState(this.storageState);
    this.loads++;
    this.requests.reset();
    this.errors.clear();
  }

  /** Moves the pointer outside the viewport. At 0,0 it would still hover something. */
  async parkPointer(): Promise<void> {
    await this.page.mouse.move(-1, -1);
  }

  async close(): Promise<void> {
    this.gateway?.close();
    await this.page.context().close();
  }
}

async function openGateway(answer: Answerer, isChromium: boolean, { app, copiedOrigins, settings }: TabOptions) {
  const addresses = [...(app.answersRequests ? [app.url] : []), ...copiedOrigins];
  // A browser on another machine cannot reach our proxy, and only Chromium's rules for bypassing it are known.
  const canUseProxy = isChromium && !settings.browserServer && addresses.every((url) => url.startsWith("http:"));
  if (addresses.length > 0 && canUseProxy) return openProxy(answer);
  const router = addresses.length > 0 ? openRouter(answer) : undefined;
  if (!hasProxy() || settings.browserServer) return router;
  // Browsers differ in whether they read the proxy variables, so ours applies them.
  const outbound = await openProxy(async () => undefined);
  return { ...outbound, attach: (router ?? outbound).attach, controlsCache: router !== undefined };
}

/** A headless screen has a cursor of its own at 0,0, which hovers the corner of each page at some moment after it loads. */
async function moveWindowFromCursor(cdp: CDPSession): Promise<void> {
  const { windowId } = await cdp.send("Browser.getWindowForTarget");
  await cdp.send("Browser.setWindowBounds", { windowId, bounds: { left: 50, top: 50 } });
}
