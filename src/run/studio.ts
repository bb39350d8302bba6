import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { Browser, Page } from "@playwright/test";
import type { AppDriver } from "../capture/app-driver.js";
import { checkSelectors } from "../capture/check-selectors.js";
import { sizeOfPng, takeFrame } from "../capture/frames.js";
import { firstLine } from "../capture/launch.js";
import { MissingPage, PageFailure } from "../capture/page-failure.js";
import { Tab } from "../capture/tab.js";
import { type Frame, Visit, type VisitPlan } from "../capture/visit.js";
import { abortable, inBackground, within } from "../common/abort.js";
import { digestOf } from "../common/digest.js";
import { isOwnCode } from "../common/own-code.js";
import { codeOf, UserError } from "../common/user-error.js";
import type { PageTarget, Settings } from "../config/settings.js";
import { createRecorder, type Recorder } from "../explain/recorder.js";
import type { FileChange } from "../model/file-change.js";
import type { Progress } from "./host.js";
import { forcedSlotOf, slotOf, visitPlans } from "./slots.js";
import { type Failure, type Shot, shotName, type Side, type Take } from "./take.js";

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

export interface TakeRequest {
  target: PageTarget;
  app: AppDriver;
  side: Side;
  signal: AbortSignal;
  /** The take that this one will be compared with. It is laid out at least as tall. */
  match?: Take | undefined;
  /** Whether this repeats `match` on the same code, to see what varies by itself. */
  isRepeat?: boolean;
  /** Gathers the addresses of the scripts and styles that the page loaded. */
  code?: Set<string>;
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
  #hasCheckedSelectors = false;
  readonly #observedDir: string;

  constructor(private readonly options: StudioOptions) {
    this.#observedDir = join(options.scratch, "observed");
  }

  /** A page that fails is recorded in the take. Only what would fail every page is thrown. */
  async take(request: TakeRequest): Promise<Take> {
    const { settings } = this.options;
    const take: Take = { shots: new Map(), failures: new Map(), errors: new Set() };
    const prefix = String(++this.#takes);
    for (const plan of visitPlans(request.target, settings)) {
      try {
        await this.#visit(plan, request, take, prefix);
      } catch (error) {
        await this.#recordFailure(error, plan, request, take, prefix);
      }
    }
    return take;
  }

  /** Waits until all that was observed is on disk. */
  async flush(): Promise<void> {
    const recorder = this.#stage?.recording?.recorder;
    delete this.#stage?.recording;
    await recorder?.close().catch((error: unknown) => this.#warnOfExplanations(error));
  }

  async #visit(plan: VisitPlan, request: TakeRequest, take: Take, prefix: string): Promise<void> {
    const { settings } = this.options;
    const { app, signal, match } = request;
    const stage = await this.#stageFor(plan, request);
    const visit = new Visit(stage.tab, app, plan, {
      settings,
      signal,
      leastHeight: (theme, viewport) => match?.shots.get(slotOf(theme, viewport, plan.scenario).key)?.layoutHeight ?? 0,
      onFrame: (frame) => this.#keep(frame, plan, request, take, prefix),
    });
    // Each wait has its own limit. This one is for a page or a scenario that stops answering between them.
    const limitMs = settings.timeoutMs * 2 * (1 + plan.viewports.length * settings.themes.length);
    const finished = await within(limitMs, abortable(inBackground(visit.run().then(() => true)), signal));
    if (!finished) throw new PageFailure("The page stopped answering.", "Open it in a browser to see why.");

    for (const error of stage.tab.errors) take.errors?.add(error);
    // Another party's script may vary by itself, and would pass for proof that the code was swapped.
    for (const url of stage.tab.requests.code) if (isOwnCode(url, settings.url)) request.code?.add(url);
    await visit.close();
    if (app.reusesTab && ++stage.loads < MOST_LOADS_OF_A_TAB) await stage.tab.clear();
    else await this.#dropStage();
  }

  async #stageFor({ viewports: [{ scale }] }: VisitPlan, { app, side }: TakeRequest): Promise<Stage> {
    const { browser, settings, clock, root, changes } = this.options;
    if (this.#stage?.scale !== scale || !app.reusesTab) await this.#dropStage();
    const { storageState } = app;
    const stage = (this.#stage ??= {
      tab: await Tab.open(browser, { ...settings, scale, clock, storageState }),
      scale,
      loads: 0,
    });
    if (!this.#hasCheckedSelectors) await checkSelectors(stage.tab.page, settings.pages);
    this.#hasCheckedSelectors = true;
    if (stage.tab.cdp && stage.recording?.side !== side) {
      await this.flush();
      const recorder = await createRecorder(stage.tab.page, { dir: this.#observedDir, root, changes, side });
      stage.recording = { side, recorder };
    }
    return stage;
  }

  async #dropStage(): Promise<void> {
    await within(LAST_LOOK_MS, this.flush());
    const tab = this.#stage?.tab;
    this.#stage = undefined;
    await within(LAST_LOOK_MS, tab?.close().catch(() => {}) ?? Promise.resolve());
  }

  async #keep(frame: Frame, plan: VisitPlan, request: TakeRequest, take: Take, prefix: string): Promise<void> {
    const { png, previous, forced, layoutHeight, origin, notes } = frame;
    const { key } = forced ? forcedSlotOf(frame, forced) : slotOf(frame.theme, frame.viewport, plan.scenario);
    const name = shotName(plan.target.folder, request.side, key) + (request.isRepeat ? "..again" : "");
    const stage = this.#stage;
    request.signal.throwIfAborted();
    this.options.progress.debug(`Shot ${name}`);

    const image = await this.#store(`${prefix}/${name}`, png);
    // Only a difference needs explaining. Findings and coverage read the first resting shots in any case.
    const twin = request.isRepeat || (forced && request.side === "before") ? request.match?.shots.get(key) : undefined;
    const known = twin?.digest === image.digest ? twin.observed : undefined;
    const recorder = known ? undefined : stage?.recording?.recorder;
    await recorder?.observe(name).catch((error: unknown) => this.#warnOfExplanations(error));
    const shot: Shot = {
      ...image,
      layoutHeight,
      origin,
      notes,
      previous: previous && (await this.#store(`${prefix}/${name}..previous`, previous)),
      observed: known ?? { dir: this.#observedDir, name },
    };
    take.shots.set(key, shot);
    if (stage) await request.onShot?.(key, shot, stage.tab.page);
  }

  async #store(name: string, png: Buffer): Promise<Pick<Shot, "file" | "digest" | "size">> {
    const file = join(this.options.scratch, "shots", `${name}.png`);
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, png);
    return { file, digest: digestOf(png), size: sizeOfPng(png) };
  }

  async #recordFailure(error: unknown, plan: VisitPlan, request: TakeRequest, take: Take, prefix: string) {
    const { browser, settings } = this.options;
    const tab = this.#stage?.tab;
    const isFatal = request.signal.aborted || codeOf(error) === "ENOSPC" || !this.#hasCheckedSelectors;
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
      picture: png ? await this.#store(`${prefix}/failure-${take.failures.size}`, png) : undefined,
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
