import type { PageTarget, Scenario, Settings } from "../config/settings.js";
import type { Box, Theme, Viewport } from "../model/report.js";
import type { AppDriver, OpenPage } from "./app-driver.js";
import { type Fit, fitHeight, measureOverflow } from "./fit-height.js";
import { type ForcedState, StateForcer } from "./forced-states.js";
import { type Framing, type StillFrame, takeStillFrame } from "./frames.js";
import type { StateEffect } from "./in-page/protocol.js";
import { firstLine } from "./launch.js";
import { PageFailure } from "./page-failure.js";
import { glance, settle, type Settling } from "./settle.js";
import type { Tab } from "./tab.js";

/** The shots that one load of a page serves. */
export interface VisitPlan {
  target: PageTarget;
  scenario: Scenario | undefined;
  /** All of one device scale, widest first. */
  viewports: [Viewport, ...Viewport[]];
}

/** How a page that is ready to be shot lies in the picture. */
export interface Layout {
  framing: Framing;
  layoutHeight: number;
  /** What the picture leaves out. */
  notes: string[];
}

export interface VisitOptions {
  settings: Pick<Settings, "maxHeight" | "timeoutMs">;
  signal: AbortSignal;
}

/** One page in one tab. The caller takes it through the viewports, themes and forced states of its plan. */
export class Visit {
  /** The uncaught and console errors, and the addresses of the scripts and styles, of every load of this visit. */
  readonly errors = new Set<string>();
  readonly code = new Set<string>();
  #open: OpenPage | undefined;
  #theme: Theme | undefined;
  /** The last fit, with the layout that it led to. A theme that leaves the layout alone can keep it. */
  #fitted: { viewport: Viewport; fit: Fit; layout: number } | undefined;
  #isKnownToMove = false;
  readonly #forcer: StateForcer | undefined;

  constructor(
    readonly tab: Tab,
    private readonly app: AppDriver,
    private readonly plan: VisitPlan,
    private readonly options: VisitOptions,
  ) {
    if (tab.cdp) this.#forcer = new StateForcer(tab.page, tab.cdp);
  }

  /** Shows the page at rest in a theme and at a width, and finds the height at which all of it shows. */
  async show(theme: Theme, viewport: Viewport): Promise<Fit> {
    await Promise.all([this.#forcer?.force(undefined), this.#showTheme(theme, viewport)]);
    return this.#fit(viewport);
  }

  /** @param layoutHeight At least the fit's. The picture is cut to the fit, so that a change of height is a change. */
  async layOut(viewport: Viewport, fit: Fit, layoutHeight: number): Promise<Layout> {
    await this.#resize(viewport, layoutHeight);
    const overflow = await measureOverflow(this.tab.page, this.app.scroller);
    this.#fitted = { viewport, fit, layout: overflow.layout };
    this.#isKnownToMove = false;

    const beyond = fit.beyondViewport ? Math.min(overflow.document, this.options.settings.maxHeight - layoutHeight) : 0;
    const shown = { x: 0, y: 0, width: viewport.width, height: fit.height + Math.max(0, beyond) };
    const clip = (await this.#cropBox(shown)) ?? (shown.height === layoutHeight ? undefined : shown);
    const cutOff = Math.max(overflow.scroller, overflow.document - beyond);
    const notes = new Set([
      ...(cutOff > 0 ? [`${cutOff} px of the page lie below the ${shown.height} px that were compared.`] : []),
      ...overflow.clipped.map(({ element, pixels }) => `${pixels} px are scrolled out of view in ${element}.`),
    ]);
    const framing = { scale: viewport.scale, clip, beyondViewport: fit.beyondViewport };
    return { framing, layoutHeight, notes: [...notes] };
  }

  /** @param alongside Reads the page while the browser is busy with the frame. It may be called twice. */
  async takeFrame({ framing }: Layout, alongside: () => Promise<void>): Promise<StillFrame> {
    const settling = this.#settling;
    const frame = await takeStillFrame({ settling, framing, alongside, isKnownToMove: this.#isKnownToMove });
    this.#isKnownToMove ||= frame.previous !== undefined;
    return frame;
  }

  /** @param toCompareStyles Whether `readStateEffect` will be asked, which needs to know the page at rest. */
  async prepareStates(toCompareStyles: boolean): Promise<void> {
    await this.#forcer?.findElements(toCompareStyles);
  }

  async force(state: ForcedState): Promise<void> {
    await this.#forcer?.force(state);
  }

  /** Undefined if the styles of the page cannot all be read. */
  async readStateEffect(): Promise<StateEffect | undefined> {
    // A glance also ends the transitions that the state began.
    if ((await glance(this.#settling)).stamp === undefined) await this.#settle();
    return this.tab.page.evaluate(() => window.__mbVisualCheck.readStateEffect());
  }

  /** Ends the current load, and keeps what it logged and loaded. */
  async close(): Promise<void> {
    for (const error of this.tab.errors) this.errors.add(error);
    for (const url of this.tab.requests.code) this.code.add(url);
    await Promise.all([this.#forcer?.release(), this.#open?.close()]);
    if (this.plan.scenario) await this.tab.parkPointer();
  }

  async #showTheme(theme: Theme, viewport: Viewport): Promise<void> {
    if (theme === this.#theme) return;
    this.#theme = theme;
    await this.tab.page.emulateMedia({ colorScheme: theme });
    if (await this.#open?.switchTheme(theme)) {
      await this.#settle();
      if (!(await this.#open?.themeFailure(theme))) return;
    }
    await this.#load(theme, viewport);
  }

  async #load(theme: Theme, viewport: Viewport): Promise<void> {
    const { tab } = this;
    const { target, scenario } = this.plan;
    if (this.#open) {
      await this.close();
      await tab.clear();
    }
    this.#fitted = undefined;
    await tab.page.setViewportSize({ width: viewport.width, height: viewport.height });
    this.#open = await this.app.open(tab.page, {
      path: target.path,
      theme,
      dataKey: target.folder,
      intercept: (answer) => (tab.answerForApp = answer),
    });
    await this.#settle();
    const failure = await this.#open.themeFailure(theme);
    if (failure) throw failure;
    if (await this.#open.arrange(viewport)) await this.#settle();
    if (scenario) await this.#play(scenario, viewport);
  }

  async #play({ name, steps }: Scenario, viewport: Viewport): Promise<void> {
    const { page } = this.tab;
    // Fitted first, so that no step has to scroll.
    await this.#fit(viewport);
    try {
      await steps(page);
    } catch (error) {
      throw new PageFailure(
        `The scenario "${name}" failed: ${firstLine(error)}`,
        "Its steps must work on both sides, so find elements by role, text or test id.",
      );
    }
    // A scenario that ends by hovering wants that in the picture. The hover left by a click is an accident.
    if (await page.evaluate(() => window.__mbVisualCheck.pointerClickedLast())) await this.tab.parkPointer();
    await this.#settle();
  }

  async #fit(viewport: Viewport): Promise<Fit> {
    const { page } = this.tab;
    const { scroller } = this.app;
    const last = this.#fitted;
    if (last?.viewport === viewport && last.layout === (await measureOverflow(page, scroller)).layout) return last.fit;
    return fitHeight(page, viewport, {
      scroller,
      maxHeight: this.options.settings.maxHeight,
      resize: (height) => this.#resize(viewport, height),
    });
  }

  async #resize(viewport: Viewport, height: number): Promise<void> {
    const { page } = this.tab;
    const size = page.viewportSize();
    if (size?.width === viewport.width && size.height === height) return;
    await page.setViewportSize({ width: viewport.width, height });
    if (size?.width !== viewport.width) await this.#open?.arrange(viewport);
    await this.#settle();
  }

  async #cropBox(shown: Box): Promise<Box | undefined> {
    const { crop } = this.plan.target;
    if (!crop) return undefined;
    const box = await this.tab.page.evaluate((selector) => window.__mbVisualCheck.boxOf(selector), crop);
    const x = Math.max(0, Math.floor(box?.x ?? 0));
    const y = Math.max(0, Math.floor(box?.y ?? 0));
    const width = box ? Math.min(shown.width, Math.ceil(box.x + box.width)) - x : 0;
    const height = box ? Math.min(shown.height, Math.ceil(box.y + box.height)) - y : 0;
    if (width > 0 && height > 0) return { x, y, width, height };
    throw new PageFailure(
      `Nothing in view matches the crop selector ${crop}.`,
      "Choose a selector that matches on both sides and at every width.",
    );
  }

  #settle(): Promise<void> {
    return settle(this.#settling);
  }

  get #settling(): Settling {
    const { tab, app, plan, options } = this;
    if (!this.#open) throw new Error("No page is open");
    const { signal, settings } = options;
    return { tab, app, open: this.#open, rules: plan.target, timeoutMs: settings.timeoutMs, signal };
  }
}
