import type { PageTarget, Scenario, Settings } from "../config/settings.js";
import type { Look, MediaFeature } from "../model/look.js";
import type { Box, Theme, Viewport } from "../model/report.js";
import type { AppDriver, OpenPage } from "./app-driver.js";
import { emulateMedia } from "./emulate-media.js";
import { type Fit, fitHeight, measureOverflow } from "./fit-height.js";
import { type ForcedState, StateForcer } from "./forced-states.js";
import { type Framing, type StillFrame, takeStillFrame } from "./frames.js";
import type { StateEffect, StateOptions } from "./in-page/protocol.js";
import { PageFailure } from "./page-failure.js";
import { playScenario } from "./scenario.js";
import { glance, settle, type Settling } from "./settle.js";
import type { Tab } from "./tab.js";

// Each replay costs a load. Without a limit, a scenario that keeps making the page taller would never end.
const MOST_REPLAYS = 2;

/** What stays the same for all the shots of a visit. */
export interface VisitPlan {
  target: PageTarget;
  scenario: Scenario | undefined;
  scale: number;
  isEarly: boolean;
}

/** How the page is to be shown for one shot. */
export interface Pose {
  theme: Theme;
  viewport: Viewport;
  look: Look | undefined;
}

/** The position and size of a page that is ready to be shot. */
export interface Layout {
  framing: Framing;
  layoutHeight: number;
  /** Reasons why the shot may not show the whole, finished page. */
  doubts: string[];
  /** Notes on content that is out of view. */
  notes: string[];
  /** The classes that disappeared when timers were fired early. */
  vanished: string[];
}

export interface VisitOptions {
  settings: Pick<Settings, "maxHeight" | "timeoutMs">;
  signal: AbortSignal;
}

/** One page in one tab. The caller takes it through its poses and forced states. It is loaded again only if it has to be. */
export class Visit {
  /** The uncaught and console errors, and the addresses of the files, of every load of this visit. */
  readonly errors = new Set<string>();
  readonly files: Tab["requests"]["files"] = new Map();
  /** How many random numbers the page had drawn at its last shot. */
  draws = 0;
  #open: OpenPage | undefined;
  #theme: Theme | undefined;
  #media: MediaFeature | undefined;
  #isScrolled = false;
  #doubts: string[] = [];
  /** The last fitted height, with its layout. It is reused after a change of theme that leaves the layout as it was. */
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

  /** Shows the page at rest, and finds the height at which all of it shows. */
  async show({ theme, viewport, look }: Pose): Promise<Fit> {
    await Promise.all([this.#forcer?.force(undefined), this.#scroll(undefined)]);
    const hasNewMedia = await this.#emulate(look?.media);
    await this.#showTheme(theme, viewport);
    if (hasNewMedia) await this.#settle();
    if (look?.scroll) return { height: viewport.height, beyondViewport: false };
    return this.plan.scenario ? this.#fitScenario(viewport) : this.#fit(viewport);
  }

  /**
   * @param layoutHeight The viewport's height, at least the fitted one. The shot is cut to the fitted height, so that a
   * page that got taller counts as changed.
   */
  async layOut({ viewport, look }: Pose, fit: Fit, layoutHeight: number): Promise<Layout> {
    const { page } = this.tab;
    await (this.plan.scenario ? this.#replayAt(viewport, layoutHeight) : this.#resize(viewport, layoutHeight));
    if (look?.scroll) await this.#scroll(look.scroll);
    if (look?.force) await this.#forcer?.forceEverywhere(look.force);
    if (look?.scroll || look?.force) await this.#settle();
    const [overflow, { draws, vanished }] = await Promise.all([
      measureOverflow(page, this.app.scroller),
      page.evaluate(() => window.__mbVisualCheck.history()),
    ]);
    this.#fitted = look?.scroll ? undefined : { viewport, fit, layout: overflow.layout };
    this.#isKnownToMove = false;
    this.draws = draws;

    const beyond = fit.beyondViewport ? Math.min(overflow.document, this.options.settings.maxHeight - layoutHeight) : 0;
    const shown = { x: 0, y: 0, width: viewport.width, height: fit.height + Math.max(0, beyond) };
    const clip = (await this.#cropBox(shown)) ?? (shown.height === layoutHeight ? undefined : shown);
    const cutOff = Math.max(overflow.scroller, overflow.document - beyond);
    const notes = new Set([
      ...(cutOff > 0 ? [`${cutOff} px of the page lie below the ${shown.height} px that were compared.`] : []),
      ...overflow.clipped.map(({ element, pixels }) => `${pixels} px are scrolled out of view in ${element}.`),
    ]);
    const framing = { scale: viewport.scale, clip, beyondViewport: fit.beyondViewport, left: overflow.left };
    return { framing, layoutHeight, doubts: this.#doubts, notes: look ? [] : [...notes], vanished };
  }

  /** @param alongside Reads the page while the browser is busy with the frame. It may be called twice. */
  async takeFrame({ framing }: Layout, alongside: () => Promise<void>): Promise<StillFrame> {
    const settling = this.#settling;
    const frame = await takeStillFrame({ settling, framing, alongside, isKnownToMove: this.#isKnownToMove });
    this.#isKnownToMove ||= frame.previous !== undefined;
    return frame;
  }

  async prepareStates(options: StateOptions): Promise<void> {
    await this.#forcer?.findElements(options);
  }

  async force(state: ForcedState): Promise<void> {
    await this.#forcer?.force(state);
  }

  /** Returns undefined if the styles of the page cannot all be read. */
  async readStateEffect(): Promise<StateEffect | undefined> {
    // Glancing at the page also finishes the transitions that the state started.
    if ((await glance(this.#settling)).stamp === undefined) await this.#settle();
    return this.tab.page.evaluate(() => window.__mbVisualCheck.readStateEffect());
  }

  async close(): Promise<void> {
    await this.#endLoad();
    await this.#emulate(undefined);
  }

  /** Keeps what the load logged and fetched. */
  async #endLoad(): Promise<void> {
    for (const error of this.tab.errors) this.errors.add(error);
    for (const [url, kind] of this.tab.requests.files) this.files.set(url, kind);
    await Promise.all([this.#forcer?.release(), this.#open?.close()]);
    if (this.plan.scenario) await this.tab.parkPointer();
  }

  /** Returns whether anything changed. */
  async #emulate(media: MediaFeature | undefined): Promise<boolean> {
    if (media === this.#media) return false;
    await emulateMedia(this.tab, (this.#media = media));
    return true;
  }

  async #scroll(target: Look["scroll"]): Promise<void> {
    if (target || this.#isScrolled) await this.tab.page.evaluate((to) => window.__mbVisualCheck.scrollTo(to), target);
    this.#isScrolled = target !== undefined;
  }

  async #showTheme(theme: Theme, viewport: Viewport): Promise<void> {
    if (theme === this.#theme) return;
    this.#theme = theme;
    await this.tab.page.emulateMedia({ colorScheme: theme });
    if (await this.#open?.switchTheme(theme)) {
      await this.#settle();
      if (!(await this.#open?.themeFailure(theme))) return;
    }
    await this.#load(viewport);
  }

  /** @param leastHeight The smallest viewport height at which to play a scenario. */
  async #load(viewport: Viewport, leastHeight = 0): Promise<void> {
    const { tab } = this;
    const { target, scenario } = this.plan;
    const theme = this.#theme ?? "light";
    if (this.#open) {
      await this.#endLoad();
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
    if (!scenario) return;

    // Fit the height before the scenario runs. No step then has to scroll, and no later resize closes a menu.
    const fit = await this.#fit(viewport);
    await this.#resize(viewport, leastHeight || fit.height);
    this.#fitted = { viewport, fit: { ...fit, height: leastHeight || fit.height }, layout: 0 };
    await playScenario(tab, scenario);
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

  /** If the steps made the page taller, they are played again in a viewport that has room for that. */
  async #fitScenario(viewport: Viewport): Promise<Fit> {
    if (!this.#fitted) await this.#load(viewport);
    for (let replays = 0; ; replays++) {
      const { fit } = this.#fitted!;
      const { document, scroller } = await measureOverflow(this.tab.page, this.app.scroller);
      const height = this.tab.page.viewportSize()?.height ?? fit.height;
      const taller = Math.min(height + Math.max(document, scroller), this.options.settings.maxHeight);
      if (fit.beyondViewport || taller <= height || replays === MOST_REPLAYS) return fit;
      await this.#load(viewport, taller);
    }
  }

  async #replayAt(viewport: Viewport, height: number): Promise<void> {
    if (this.tab.page.viewportSize()?.height !== height) await this.#load(viewport, height);
  }

  async #resize(viewport: Viewport, height: number): Promise<void> {
    const { page } = this.tab;
    const size = page.viewportSize();
    if (size?.width === viewport.width && size.height === height) return;
    const hasNewWidth = size?.width !== viewport.width;
    await page.setViewportSize({ width: viewport.width, height });
    if (hasNewWidth) await this.#open?.arrange(viewport);
    await this.#settle();
    if (!hasNewWidth || (await this.#open?.hasFollowedResize())) return;
    await this.#load(viewport);
    await this.#resize(viewport, height);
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

  async #settle(): Promise<void> {
    this.#doubts = await settle(this.#settling);
  }

  get #settling(): Settling {
    const { tab, app, plan, options } = this;
    if (!this.#open) throw new Error("No page is open");
    const { signal, settings } = options;
    const { target: rules, isEarly } = plan;
    return { tab, app, open: this.#open, rules, isEarly, timeoutMs: settings.timeoutMs, signal };
  }
}
