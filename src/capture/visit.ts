import type { PageTarget, Scenario, Settings } from "../config/settings.js";
import type { Box, Theme, Viewport } from "../model/report.js";
import type { AppDriver, OpenPage } from "./app-driver.js";
import { type Fit, fitHeight, measureOverflow } from "./fit-height.js";
import { FORCED_STATES, type ForcedState, StateForcer } from "./forced-states.js";
import { type Framing, type StillFrame, takeStillFrame } from "./frames.js";
import { firstLine } from "./launch.js";
import { PageFailure } from "./page-failure.js";
import { settle, type Settling } from "./settle.js";
import type { Tab } from "./tab.js";

/** The shots that one load of a page serves. */
export interface VisitPlan {
  target: PageTarget;
  scenario: Scenario | undefined;
  /** All of one device scale, widest first. */
  viewports: [Viewport, ...Viewport[]];
}

export interface Pose {
  theme: Theme;
  viewport: Viewport;
  forced: ForcedState | undefined;
}

export interface Frame extends Pose, StillFrame {
  layoutHeight: number;
  /** The image's top left corner in the page, in CSS pixels. */
  origin: { x: number; y: number };
  notes: string[];
}

export interface VisitOptions {
  settings: Pick<Settings, "themes" | "states" | "maxHeight" | "timeoutMs">;
  signal: AbortSignal;
  /** The height at which the other side was laid out, if it has been. */
  leastHeight(theme: Theme, viewport: Viewport): number;
  /** Called, perhaps twice, at a moment when reading the page costs no time. */
  whileShooting(pose: Pose): Promise<void>;
  /** Called while the page still looks as it does in the frame. */
  onFrame(frame: Frame): Promise<void>;
}

/** Loads a page once, and takes it through every viewport, theme and forced state of the plan. */
export class Visit {
  #open: OpenPage | undefined;
  #theme: Theme | undefined;
  /** The last fit, with the layout that it led to. A theme that leaves the layout alone can keep it. */
  #fitted: { viewport: Viewport; fit: Fit; layout: number } | undefined;
  readonly #forcer: StateForcer | undefined;

  constructor(
    private readonly tab: Tab,
    private readonly app: AppDriver,
    private readonly plan: VisitPlan,
    private readonly options: VisitOptions,
  ) {
    if (tab.cdp && options.settings.states && !plan.scenario) this.#forcer = new StateForcer(tab.page, tab.cdp);
  }

  async run(): Promise<void> {
    const themes = [...this.options.settings.themes];
    for (const viewport of this.plan.viewports) {
      for (const theme of themes) {
        await this.#showTheme(theme, viewport);
        await this.#shoot(theme, viewport, await this.#fit(viewport));
      }
      // The next viewport starts in the theme that is already showing.
      themes.reverse();
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.#forcer?.release(), this.#open?.close()]);
    if (this.plan.scenario) await this.tab.parkPointer();
  }

  async #showTheme(theme: Theme, viewport: Viewport): Promise<void> {
    // The last shot's forced state is lifted along with the switch, which spares the browser a frame.
    const lifting = this.#forcer?.force(undefined);
    if (theme === this.#theme) return lifting;
    this.#theme = theme;
    await this.tab.page.emulateMedia({ colorScheme: theme });
    const [hasSwitched] = await Promise.all([this.#open?.switchTheme(theme), lifting]);
    if (hasSwitched) {
      await this.#settle();
      if (!(await this.#open?.themeFailure(theme))) return;
    }
    await this.#load(theme, viewport);
  }

  async #load(theme: Theme, viewport: Viewport): Promise<void> {
    const { page } = this.tab;
    const { target, scenario } = this.plan;
    if (this.#open) {
      await this.close();
      await this.tab.clear();
    }
    this.#fitted = undefined;
    await page.setViewportSize({ width: viewport.width, height: viewport.height });
    this.#open = await this.app.open(page, { path: target.path, theme, visit: target.folder });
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

  async #shoot(theme: Theme, viewport: Viewport, fit: Fit): Promise<void> {
    const { tab, options } = this;
    const layoutHeight = Math.max(fit.height, options.leastHeight(theme, viewport));
    await this.#resize(viewport, layoutHeight);
    const overflow = await measureOverflow(tab.page, this.app.scroller);
    this.#fitted = { viewport, fit, layout: overflow.layout };

    const beyond = fit.beyondViewport ? Math.min(overflow.document, options.settings.maxHeight - layoutHeight) : 0;
    const shown = { x: 0, y: 0, width: viewport.width, height: fit.height + Math.max(0, beyond) };
    const clip = (await this.#cropBox(shown)) ?? (shown.height === layoutHeight ? undefined : shown);
    const framing: Framing = { scale: viewport.scale, clip, beyondViewport: fit.beyondViewport };
    const cutOff = Math.max(overflow.scroller, overflow.document - beyond);
    const notes = [
      ...(cutOff > 0 ? [`${cutOff} px of the page lie below the ${shown.height} px that were compared.`] : []),
      ...overflow.clipped.map(({ element, pixels }) => `${pixels} px are scrolled out of view in ${element}.`),
    ];
    const origin = { x: clip?.x ?? 0, y: clip?.y ?? 0 };

    let isKnownToMove = false;
    const shootIn = async (forced: ForcedState | undefined) => {
      const pose = { theme, viewport, forced };
      const alongside = async () => {
        await options.whileShooting(pose);
        void this.#forcer?.enable();
      };
      const still = await takeStillFrame({ settling: this.#settling, framing, alongside, isKnownToMove });
      isKnownToMove ||= still.previous !== undefined;
      await options.onFrame({ ...pose, ...still, layoutHeight, origin, notes: forced ? [] : [...new Set(notes)] });
    };
    await shootIn(undefined);
    if (!this.#forcer) return;
    await this.#forcer.findElements();
    for (const forced of FORCED_STATES) {
      await this.#forcer.force(forced);
      await shootIn(forced);
    }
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
