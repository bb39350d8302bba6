// Takes one side's tab to a page, and through some clicks, as cheaply as it can. It shoots nothing and writes nothing.
import { randomUUID } from "node:crypto";
import type { OpenPage } from "../capture/app-driver.js";
import { locatorOf } from "../capture/clicks.js";
import { moveTo, readLinks, readOutline } from "../capture/in-page/links.js";
import { firstLine } from "../capture/launch.js";
import { settle } from "../capture/settle.js";
import type { Tab } from "../capture/tab.js";
import { abortable, inBackground, within } from "../common/abort.js";
import { isAction } from "../common/actions.js";
import { pathInApp } from "../config/page-address.js";
import { openObservations } from "../explain/observation-store.js";
import type { Look } from "../find/search.js";
import type { Viewport } from "../model/report.js";
import type { Candidate, Click, Spot } from "../model/search.js";
import { FIRST_SEED, type ShootingContext, type SideTab } from "./side-tab.js";

/** A page that takes longer than this after a click or a move is given up, since there are others to try. */
const LONGEST_STEP_MS = 10_000;
const LONGEST_CLICK_MS = 1500;
const NOT_A_PAGE = /\.(pdf|zip|gz|csv|xlsx?|docx?|json|xml|txt|png|jpe?g|gif|svg|webp|mp[34]|dmg|exe)$/i;

interface Shown {
  tab: Tab;
  open: OpenPage;
  path: string;
  /** Where the page came to rest, after any redirect. */
  landed: string;
  outline: string;
  clicks: Click[];
  /** Whether something that earlier clicks opened could not be closed. */
  hasLeftovers: boolean;
}

const isAtRest = ({ clicks, hasLeftovers }: Shown) => clicks.length === 0 && !hasLeftovers;

export class Looker {
  /** The addresses of the scripts and styles that were loaded. */
  readonly code = new Set<string>();
  #shown: Shown | undefined;
  /** Whether the app has a router that follows the browser's history. Undefined until that has been tried. */
  #canMove: boolean | undefined;
  #hasListedRoutes = false;
  #soundSpot: Spot | undefined;
  #doErrorsStick: boolean | undefined;

  constructor(
    private readonly sideTab: SideTab,
    private readonly context: ShootingContext,
    private readonly stopped: Set<string>,
  ) {}

  readonly look: Look = async (spot) => {
    const seen = await this.#attempt(spot);
    if (seen?.view && spot.clicks.length === 0) this.#soundSpot ??= spot;
    if (seen || !this.#shown) return seen;
    // Some apps keep showing their error page at every address. Test for that once, by going back to a page that
    // worked.
    this.#doErrorsStick ??= this.#soundSpot && (await this.#attempt(this.#soundSpot)) === undefined;
    if (this.#doErrorsStick !== false) await this.end();
    return undefined;
  };

  async #attempt(spot: Spot): ReturnType<Look> {
    const { signal, settings, progress } = this.context.run;
    const viewport = settings.viewports.find(({ name }) => name === spot.viewport)!;
    try {
      const seen = await within(2 * settings.timeoutMs, abortable(inBackground(this.#look(spot, viewport)), signal));
      if (seen) return seen;
      await this.end();
    } catch (error) {
      signal.throwIfAborted();
      if (!this.context.browser.isConnected()) throw error;
      progress.debug(`Could not look at ${spot.path}: ${firstLine(error)}`);
      // What a crash or an endless wait leaves behind would spoil the next page too.
      if (/crash|did not settle|closed/i.test(String(error))) await this.end();
    }
    return undefined;
  }

  async end(): Promise<void> {
    const shown = this.#shown;
    this.#shown = undefined;
    if (!shown) return;
    for (const [url, kind] of shown.tab.requests.files) if (kind === "code") this.code.add(url);
    for (const request of shown.tab.guard!.stopped) this.stopped.add(request);
    await shown.open.close();
    this.sideTab.clear();
  }

  async #look(spot: Spot, viewport: Viewport): ReturnType<Look> {
    const isFresh = await this.#show(spot, viewport);
    if (!(await this.#click(spot.clicks))) {
      // An earlier click may have left something in the way.
      if (isFresh) return { leadsTo: [] };
      await this.#load(spot.path, viewport);
      if (!(await this.#click(spot.clicks))) return { leadsTo: [] };
    }

    const { tab, open, landed, hasLeftovers } = this.#shown!;
    const now = tab.page.url();
    if (new URL(now).pathname !== new URL(landed).pathname) {
      this.#shown!.path = "";
      return { leadsTo: this.#candidatesAt([now]) };
    }
    const name = `looks/${randomUUID()}`;
    const [links] = await Promise.all([tab.page.evaluate(readLinks), this.sideTab.observe(name)]);
    const routes = this.#hasListedRoutes ? [] : ((await open.listRoutes?.()) ?? []);
    this.#hasListedRoutes ||= routes.length > 0;
    const observation = await openObservations(this.sideTab.observedDir, true).read(name);
    const leadsTo = [...routes.filter(({ path }) => !isAction(path)), ...this.#candidatesAt(links)];
    if (!observation) return { leadsTo };
    const { width, height } = viewport;
    const page = { picture: { x: 0, y: 0, width, height }, theme: "light", viewport, layoutHeight: height } as const;
    return {
      leadsTo,
      hasLeftovers,
      view: { ...page, observation, counterpart: undefined, look: undefined, hasStates: true, vanished: [] },
    };
  }

  #candidatesAt(addresses: string[]): Candidate[] {
    return addresses.flatMap((address) => {
      const url = URL.parse(address);
      const path = url && !NOT_A_PAGE.test(url.pathname) ? pathInApp(url, this.sideTab.app.url) : undefined;
      // A hash is a place in the same page, unless a router keeps its paths there.
      return path === undefined || isAction(path) ? [] : { path: path.replace(/#(?!!?\/).*/, "") };
    });
  }

  /**
   * Shows the spot's page at rest, unless the spot's clicks continue those already made. Returns whether the page is
   * untouched.
   */
  async #show({ path, clicks }: Spot, viewport: Viewport): Promise<boolean> {
    const shown = this.#shown;
    if (!shown) return this.#load(path, viewport);
    const { page } = shown.tab;
    const isResized = page.viewportSize()?.width !== viewport.width;
    const goesOn = shown.clicks.length > 0 && shown.clicks.every((click, at) => click === clicks[at]);
    if (shown.path === path && goesOn && !isResized) return false;

    if (!isAtRest(shown)) await this.#closeWhatIsOpen(shown);
    const isClean = isAtRest(shown);
    if (isResized) await page.setViewportSize({ width: viewport.width, height: viewport.height });
    if (shown.path === path) {
      if (isResized) await this.#comeToRest(viewport, LONGEST_STEP_MS);
      return isClean;
    }
    if ((!isClean && shown.path !== "") || this.#canMove === false || !shown.open.moveTo?.(path))
      return this.#load(path, viewport);

    const earlier = await page.evaluate(readOutline);
    Object.assign(shown, { path: "", hasLeftovers: false });
    await page.evaluate(moveTo, this.sideTab.app.url + path);
    await this.#comeToRest(viewport, LONGEST_STEP_MS);
    shown.path = path;
    if (shown.outline !== earlier) this.#canMove = true;
    // Two addresses may show the same page. But if no move has ever changed anything, there is no router.
    return (this.#canMove ??= false) || this.#load(path, viewport);
  }

  async #closeWhatIsOpen(shown: Shown): Promise<void> {
    const { page } = shown.tab;
    for (let presses = shown.clicks.length || 1; presses > 0; presses--) await page.keyboard.press("Escape");
    await this.#settle(LONGEST_STEP_MS).catch(() => {});
    shown.hasLeftovers = (await page.evaluate(readOutline)) !== shown.outline;
    shown.clicks = [];
  }

  async #load(path: string, viewport: Viewport): Promise<true> {
    await this.end();
    const tab = await this.sideTab.take({ scale: viewport.scale, seed: FIRST_SEED, isGuarded: true });
    await tab.page.setViewportSize({ width: viewport.width, height: viewport.height });
    await tab.page.emulateMedia({ colorScheme: "light" });
    const intercept = (answer: Tab["answerForApp"]) => void (tab.answerForApp = answer);
    const open = await this.sideTab.app.open(tab.page, {
      path,
      theme: "light",
      dataKey: "looks",
      isLook: true,
      intercept,
    });
    const shown = (this.#shown = { tab, open, path: "", landed: "", outline: "", clicks: [], hasLeftovers: false });
    await this.#comeToRest(viewport, this.context.run.settings.timeoutMs);
    shown.path = path;
    tab.guard!.isPinned = true;
    return true;
  }

  async #comeToRest(viewport: Viewport, timeoutMs: number): Promise<void> {
    const shown = this.#shown!;
    await this.#settle(timeoutMs);
    if (await shown.open.arrange(viewport)) await this.#settle(timeoutMs);
    Object.assign(shown, { landed: shown.tab.page.url(), outline: await shown.tab.page.evaluate(readOutline) });
  }

  /** Starts from the last control that is on show, since the menus on the way to it may still be open. */
  async #click(clicks: Click[]): Promise<boolean> {
    const shown = this.#shown!;
    const { page } = shown.tab;
    const areVisible = await Promise.all(clicks.map((click) => locatorOf(page, click).isVisible()));
    const from = isAtRest(shown) ? 0 : areVisible.lastIndexOf(true);
    if (clicks.length > 0) shown.clicks = clicks;
    if (from < 0) return clicks.length === 0;
    for (const click of clicks.slice(from)) {
      const isClicked = await locatorOf(page, click)
        .click({ timeout: LONGEST_CLICK_MS, noWaitAfter: true })
        .then(
          () => true,
          () => false,
        );
      if (!isClicked) return false;
      await this.#settle(LONGEST_STEP_MS);
    }
    return true;
  }

  async #settle(limitMs: number): Promise<void> {
    const { tab, open } = this.#shown!;
    const { settings, signal } = this.context.run;
    const rules = { ...settings.pageRules, waitFor: [], waitForText: [] };
    await settle({
      tab,
      app: this.sideTab.app,
      open,
      rules,
      isEarly: false,
      timeoutMs: Math.min(limitMs, settings.timeoutMs),
      signal,
    });
  }
}
