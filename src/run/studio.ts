import { join } from "node:path";
import type { Browser, Page } from "@playwright/test";
import type { AppDriver } from "../capture/app-driver.js";
import { checkSelectors } from "../capture/check-selectors.js";
import { takeFrame } from "../capture/frames.js";
import { firstLine } from "../capture/launch.js";
import { MissingPage, PageFailure } from "../capture/page-failure.js";
import { Visit, type VisitPlan } from "../capture/visit.js";
import { abortable, inBackground, within } from "../common/abort.js";
import { isOwnCode } from "../common/own-code.js";
import { codeOf, UserError } from "../common/user-error.js";
import type { Settings } from "../config/settings.js";
import { Darkroom, type Subject } from "./darkroom.js";
import type { Progress } from "./host.js";
import type { LoadedCode } from "./loaded-code.js";
import { slotOf, visitPlans } from "./slots.js";
import { LAST_LOOK_MS, Stage, type StageOptions } from "./stage.js";
import type { Failure, Shot, Take } from "./take.js";

export interface StudioOptions extends StageOptions {
  browser: Browser;
  settings: Settings;
  scratch: string;
  progress: Progress;
}

export interface TakeRequest extends Subject {
  app: AppDriver;
  signal: AbortSignal;
  /** Gathers the scripts and styles that the page loaded. */
  code?: LoadedCode;
  /** Called when a page's scripts have arrived, and the browser has some time's work without us. */
  onLoaded?(): void;
  onShot?(key: string, shot: Shot, page: Page): Promise<void> | void;
}

/** Shoots pages, one at a time, into the scratch folder. */
export class Studio {
  readonly stage: Stage;
  #takes = 0;
  readonly #observedDir: string;

  constructor(private readonly options: StudioOptions) {
    this.#observedDir = join(options.scratch, "observed");
    this.stage = new Stage(options, this.#observedDir);
  }

  /** Opens the first tab, and refuses a bad selector before any page is loaded. */
  async setUp(app: AppDriver): Promise<void> {
    const { tabs, settings } = this.options;
    const tab = await this.stage.tabFor(tabs.firstScale, app, "after");
    await checkSelectors(tab.page, settings.pages);
  }

  /** A page that fails is recorded in the take. Only what would fail every page is thrown. */
  async take(request: TakeRequest): Promise<Take> {
    const { settings, scratch } = this.options;
    const darkroom = new Darkroom(request, {
      images: join(scratch, "takes", String(++this.#takes)),
      observations: this.#observedDir,
      observe: async (name) => {
        if (!request.signal.aborted) await this.stage.observe(name);
      },
    });
    for (const plan of visitPlans(request.target, settings)) {
      try {
        await this.#visit(plan, request, darkroom);
      } catch (error) {
        await this.#recordFailure(error, plan, request, darkroom);
      }
    }
    return darkroom.take;
  }

  async #visit(plan: VisitPlan, request: TakeRequest, darkroom: Darkroom): Promise<void> {
    const { settings } = this.options;
    const { app, signal, match, code } = request;
    const tab = await this.stage.tabFor(plan.viewports[0].scale, app, request.side);
    tab.page.once("domcontentloaded", () => request.onLoaded?.());
    // Another party's script may vary by itself, and would pass for proof that the code was swapped.
    const ownCode = () => [...tab.requests.code].filter((url) => isOwnCode(url, settings.url));
    const visit = new Visit(tab, app, plan, {
      settings,
      signal,
      leastHeight: (theme, viewport) => match?.shots.get(slotOf(theme, viewport, plan.scenario).key)?.layoutHeight ?? 0,
      whileShooting: (pose) => {
        if (code) for (const url of ownCode()) code.readAhead(url, signal);
        return darkroom.whileShooting(pose, plan.scenario);
      },
      onFrame: async (frame) => {
        signal.throwIfAborted();
        const { key, shot } = await darkroom.develop(frame, plan.scenario);
        this.options.progress.debug(`Shot ${request.side}-${key}`);
        await request.onShot?.(key, shot, tab.page);
      },
    });
    // Each wait has its own limit. This one is for a page or a scenario that stops answering between them.
    const limitMs = settings.timeoutMs * 2 * (1 + plan.viewports.length * settings.themes.length);
    const finished = await within(limitMs, abortable(inBackground(visit.run().then(() => true)), signal));
    if (!finished) throw new PageFailure("The page stopped answering.", "Open it in a browser to see why.");

    for (const error of tab.errors) darkroom.take.errors?.add(error);
    if (code) for (const url of ownCode()) code.add(url);
    this.stage.tidyAfter(visit, app);
  }

  async #recordFailure(error: unknown, plan: VisitPlan, request: TakeRequest, darkroom: Darkroom) {
    const { browser, settings } = this.options;
    const { take } = darkroom;
    const { tab } = this.stage;
    const isFatal = request.signal.aborted || codeOf(error) === "ENOSPC";
    const looking = !isFatal && tab && takeFrame(tab, { scale: 1, clip: undefined, beyondViewport: false });
    const png =
      looking &&
      (await within(
        LAST_LOOK_MS,
        looking.catch(() => undefined),
      ));
    await this.stage.drop();
    request.signal.throwIfAborted();
    if (!browser.isConnected()) {
      throw new UserError("The browser crashed or was closed.", "Run again. If it recurs, check the free memory.");
    }
    if (isFatal) throw error;

    const failure: Failure = {
      message: tab?.crashed
        ? "The browser's tab crashed.\nRun again. If it recurs, check the free memory."
        : error instanceof UserError
          ? error.message
          : `The page could not be shot: ${firstLine(error)}`,
      isMissing: error instanceof MissingPage,
      picture: png ? darkroom.store(`failure-${take.failures.size}`, png) : undefined,
    };
    for (const viewport of plan.viewports) {
      for (const theme of settings.themes) {
        const { key } = slotOf(theme, viewport, plan.scenario);
        // A resting shot whose forced states were not reached is not a whole result.
        const lacksStates = settings.states && tab?.cdp && !plan.scenario && !take.shots.has(`${key}.focus`);
        if (lacksStates) take.shots.delete(key);
        if (!take.shots.has(key)) take.failures.set(key, failure);
      }
    }
  }
}
