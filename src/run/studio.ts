import { join } from "node:path";
import type { Browser, Page } from "@playwright/test";
import type { AppDriver } from "../capture/app-driver.js";
import { checkSelectors } from "../capture/check-selectors.js";
import { takeFrame } from "../capture/frames.js";
import { firstLine } from "../capture/launch.js";
import { MissingPage, PageFailure } from "../capture/page-failure.js";
import { Tab } from "../capture/tab.js";
import { Visit, type VisitPlan } from "../capture/visit.js";
import { abortable, inBackground, within } from "../common/abort.js";
import { isOwnCode } from "../common/own-code.js";
import { codeOf, UserError } from "../common/user-error.js";
import type { Settings } from "../config/settings.js";
import { createRecorder, type Recorder } from "../explain/recorder.js";
import type { FileChange } from "../model/file-change.js";
import { Darkroom, type Subject } from "./darkroom.js";
import type { Progress } from "./host.js";
import type { LoadedCode } from "./loaded-code.js";
import { slotOf, visitPlans } from "./slots.js";
import type { Failure, Shot, Side, Take } from "./take.js";

// A renderer holds on to a little of every page that it has shown.
const MOST_LOADS_OF_A_TAB = 10;
const LAST_LOOK_MS = 5000;

export interface StudioOptions {
  browser: Browser;
  settings: Settings;
  clock: Date;
  scratch: string;
  root: string | undefined;
  changes: FileChange[];
  progress: Progress;
  warn(text: string): void;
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

interface Stage {
  tab: Tab;
  scale: number;
  loads: number;
  recording?: { side: Side; recorder: Recorder };
}

/** Shoots pages, one at a time, into the scratch folder. */
export class Studio {
  #stage: Stage | undefined;
  #takes = 0;
  #tidying: Promise<void> = Promise.resolve();
  readonly #observedDir: string;

  constructor(private readonly options: StudioOptions) {
    this.#observedDir = join(options.scratch, "observed");
  }

  /** Opens the first tab, and refuses a bad selector before any page is loaded. */
  async setUp(app: AppDriver, opening: Promise<Tab> | undefined): Promise<void> {
    const { viewports, pages } = this.options.settings;
    const scale = viewports[0]?.scale ?? 1;
    if (opening) this.#stage = { tab: await opening, scale, loads: 0 };
    const { tab } = await this.#stageFor(scale, app, "after");
    await checkSelectors(tab.page, pages);
  }

  /** A page that fails is recorded in the take. Only what would fail every page is thrown. */
  async take(request: TakeRequest): Promise<Take> {
    const { settings, scratch } = this.options;
    const darkroom = new Darkroom(request, {
      images: join(scratch, "takes", String(++this.#takes)),
      observations: this.#observedDir,
      observe: async (name) => {
        const recorder = request.signal.aborted ? undefined : this.#stage?.recording?.recorder;
        await recorder?.observe(name).catch((error: unknown) => this.#warnOfExplanations(error));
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

  /** Waits until the last page has been left, so that it cannot reload itself when the server rebuilds. */
  async leavePage(): Promise<void> {
    await this.#tidying;
  }

  /** Waits until all that was observed is on disk. */
  async flush(): Promise<void> {
    await this.leavePage();
    await this.#closeRecorder();
  }

  async #closeRecorder(): Promise<void> {
    const recorder = this.#stage?.recording?.recorder;
    delete this.#stage?.recording;
    await recorder?.close().catch((error: unknown) => this.#warnOfExplanations(error));
  }

  async #visit(plan: VisitPlan, request: TakeRequest, darkroom: Darkroom): Promise<void> {
    const { settings } = this.options;
    const { app, signal, match } = request;
    const stage = await this.#stageFor(plan.viewports[0].scale, app, request.side);
    stage.tab.page.once("domcontentloaded", () => request.onLoaded?.());
    // Another party's script may vary by itself, and would pass for proof that the code was swapped.
    const ownCode = () => [...stage.tab.requests.code].filter((url) => isOwnCode(url, settings.url));
    const visit = new Visit(stage.tab, app, plan, {
      settings,
      signal,
      leastHeight: (theme, viewport) => match?.shots.get(slotOf(theme, viewport, plan.scenario).key)?.layoutHeight ?? 0,
      whileShooting: (pose) => {
        for (const url of ownCode()) request.code?.readAhead(url, signal);
        return darkroom.whileShooting(pose, plan.scenario);
      },
      onFrame: async (frame) => {
        signal.throwIfAborted();
        const { key, shot } = await darkroom.develop(frame, plan.scenario);
        this.options.progress.debug(`Shot ${request.side}-${key}`);
        await request.onShot?.(key, shot, stage.tab.page);
      },
    });
    // Each wait has its own limit. This one is for a page or a scenario that stops answering between them.
    const limitMs = settings.timeoutMs * 2 * (1 + plan.viewports.length * settings.themes.length);
    const finished = await within(limitMs, abortable(inBackground(visit.run().then(() => true)), signal));
    if (!finished) throw new PageFailure("The page stopped answering.", "Open it in a browser to see why.");

    for (const error of stage.tab.errors) darkroom.take.errors?.add(error);
    for (const url of ownCode()) request.code?.add(url);
    // This goes on while the take is judged.
    this.#tidying = this.#tidy(stage, visit, app);
  }

  /** Makes the tab ready for the next load, or gives it up. */
  async #tidy(stage: Stage, visit: Visit, app: AppDriver): Promise<void> {
    const isKept = app.reusesTab && ++stage.loads < MOST_LOADS_OF_A_TAB;
    const clearing = async () => {
      await visit.close();
      if (isKept) await stage.tab.clear();
      return isKept;
    };
    if (
      !(await within(
        LAST_LOOK_MS,
        clearing().catch(() => false),
      ))
    )
      await this.#dropStage();
  }

  async #stageFor(scale: number, app: AppDriver, side: Side): Promise<Stage> {
    const { browser, settings, clock, root, changes } = this.options;
    await this.leavePage();
    if (this.#stage?.scale !== scale || (!app.reusesTab && this.#stage.loads > 0)) await this.#dropStage();
    const { storageState } = app;
    const stage = (this.#stage ??= {
      tab: await Tab.open(browser, { ...settings, scale, clock, storageState }),
      scale,
      loads: 0,
    });
    if (stage.tab.cdp && stage.recording?.side !== side) {
      await this.#closeRecorder();
      const recorder = await createRecorder(stage.tab.page, { dir: this.#observedDir, root, changes, side });
      stage.recording = { side, recorder };
    }
    return stage;
  }

  async #dropStage(): Promise<void> {
    await within(LAST_LOOK_MS, this.#closeRecorder());
    const tab = this.#stage?.tab;
    this.#stage = undefined;
    await within(LAST_LOOK_MS, tab?.close().catch(() => {}) ?? Promise.resolve());
  }

  async #recordFailure(error: unknown, plan: VisitPlan, request: TakeRequest, darkroom: Darkroom) {
    const { browser, settings } = this.options;
    const { take } = darkroom;
    const tab = this.#stage?.tab;
    const isFatal = request.signal.aborted || codeOf(error) === "ENOSPC";
    const looking = !isFatal && tab && takeFrame(tab, { scale: 1, clip: undefined, beyondViewport: false });
    const png =
      looking &&
      (await within(
        LAST_LOOK_MS,
        looking.catch(() => undefined),
      ));
    await this.#dropStage();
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

  #warnOfExplanations(error: unknown): void {
    if (this.#stage?.tab.page.isClosed() === false) this.options.warn(`Causes may be missing: ${firstLine(error)}`);
  }
}
