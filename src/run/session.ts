import { join } from "node:path";
import type { App, Connection, ReplayScope } from "../apps/app.js";
import { connectApp } from "../apps/connect.js";
import { abortable } from "../common/abort.js";
import { UserError } from "../common/user-error.js";
import { Comparer } from "../compare/comparer.js";
import { withPages } from "../config/pages.js";
import type { Settings } from "../config/settings.js";
import { pagesOfShard } from "../config/shard.js";
import type { FileChange } from "../model/file-change.js";
import type { Finding, RunFacts } from "../model/report.js";
import { checkOutFolder } from "../report/run-folder.js";
import type { EarlyBrowser } from "./early-browser.js";
import { Examiner } from "./examiner.js";
import type { Host } from "./host.js";
import { preloadLateModules } from "./late-modules.js";
import { Studio, type TakeRequest } from "./studio.js";
import { TabSupply } from "./tab-supply.js";
import type { Side } from "./take.js";
import { Trial } from "./trial.js";
import type { UndoStack } from "./undo.js";

const MINUTE_MS = 60_000;

export type Shooting = Pick<TakeRequest, "app" | "signal" | "code" | "onLoaded" | "onShot">;

/** The parts and results of one run, shared by the three ways of getting a "before". */
export class Session {
  readonly warnings = new Set<string>();
  /** Failures that leave the shots in doubt. */
  readonly errors: string[] = [];
  readonly findings: Finding[] = [];
  readonly facts: Pick<RunFacts, "before" | "after" | "browser" | "codeDiffers" | "phases"> = {
    before: { kind: "git", label: "HEAD", commit: null },
    after: { commit: null, branch: null, uncommitted: false },
    browser: null,
    codeDiffers: null,
    phases: [],
  };
  /** On a whole minute, so that no page sees the minute change sooner than another. */
  clock = new Date(Math.floor(Date.now() / MINUTE_MS) * MINUTE_MS);
  changes: FileChange[] = [];
  trials: Trial[] = [];
  /** Undefined where git is not involved. */
  work: "untouched" | "moved" | "restored" | undefined;
  #studio: Studio | undefined;
  #tabs: TabSupply | undefined;
  #phase: { name: string; start: number } | undefined;

  constructor(
    public settings: Settings,
    readonly host: Host,
    readonly undo: UndoStack,
    readonly scratch: string,
    private readonly browser: EarlyBrowser,
  ) {}

  readonly warn = (text: string): void => void this.warnings.add(text);

  /** Ends the current phase. The name is for report.json, and the title for the terminal. */
  phase(name: string | undefined, title?: string): void {
    const now = performance.now();
    if (this.#phase) this.facts.phases.push({ name: this.#phase.name, ms: Math.round(now - this.#phase.start) });
    this.#phase = name ? { name, start: now } : undefined;
    if (title) this.host.progress.step(title);
  }

  connect(instance: Side, { replay }: { replay: ReplayScope | false }): Promise<App> {
    const { settings, host } = this;
    const second = instance === "before" && settings.before.kind === "url" ? settings.before.url : undefined;
    const connection: Connection = {
      url: second ?? settings.url,
      credentials: second ? settings.beforeCredentials : settings.credentials,
      variablePrefix: second ? "MB_VISUAL_BEFORE_" : "MB_VISUAL_",
      settings,
      replay: replay && settings.replay ? { dir: join(this.scratch, "replies"), scope: replay } : undefined,
      signal: host.signal,
      onWait: (text) => host.progress.detail(text),
      onNotice: (text) => host.progress.notice(text),
      askCredentials: host.askCredentials,
      defer: this.undo.defer,
    };
    return connectApp(connection);
  }

  /** Call it as soon as the clock is set. */
  beginTabs(): TabSupply {
    return (this.#tabs ??= new TabSupply(this.browser, this.settings, this.clock));
  }

  /** Settles which pages this run has, and makes ready to shoot them. */
  async prepare(app: App, root: string | undefined): Promise<void> {
    const { collection } = this.settings;
    if (collection) this.settings = withPages(this.settings, await app.listCollection(collection));
    const { settings, scratch, changes, warn, host } = this;
    if (settings.pages.length === 0) {
      throw new UserError(`Collection ${collection} has no dashboards or questions.`, "Choose another, or name pages.");
    }
    const targets = pagesOfShard(settings.pages, settings.shard);
    const folders = targets.map(({ folder }) => folder);
    await checkOutFolder(settings.out, folders);

    const browser = await abortable(this.browser.get(), host.signal);
    this.facts.browser = { name: settings.browser, version: browser.version(), platform: process.platform };
    if (settings.browser !== "chromium") warn("Only Chromium can explain a change, and compare hover and focus.");
    const tabs = this.beginTabs();
    this.#studio = new Studio({ browser, settings, tabs, scratch, root, changes, warn, progress: host.progress });
    const comparer = new Comparer();
    this.undo.defer(() => comparer.close());
    const examining = { comparer, scratch, changes, warn, tolerance: settings.tolerance };
    this.trials = targets.map((target) => new Trial(target, new Examiner(examining), settings));
    await abortable(this.#studio.setUp(app), host.signal);
  }

  /** Shoots the take that is compared, in place of any earlier one of that side. */
  async shoot(trial: Trial, side: Side, shooting: Shooting): Promise<void> {
    const [match] = trial.takes[side === "after" ? "before" : "after"];
    const onShot: TakeRequest["onShot"] = async (key, shot, page) => {
      await shooting.onShot?.(key, shot, page);
      const other = match?.shots.get(key);
      if (other && side === "after") trial.anticipate(key, other, shot);
      else if (other) trial.anticipate(key, shot, other);
    };
    const onLoaded = () => {
      preloadLateModules();
      shooting.onLoaded?.();
    };
    this.#announce(trial, "");
    trial.takes[side] = [await this.#take({ ...shooting, target: trial.target, side, match, onLoaded, onShot })];
  }

  /** If a difference is not fully explained, shoots the side again to see whether it varies by itself. */
  async repeatIfDoubtful(trial: Trial, side: Side, shooting: Shooting): Promise<void> {
    const [match] = trial.takes[side];
    if (!match || !trial.isDoubtful) return;
    this.#announce(trial, " again, to see what varies by itself");
    trial.takes[side] = [match, await this.#take({ ...shooting, target: trial.target, side, match, isRepeat: true })];
    await trial.judge();
  }

  /** The last word on a page, once "before" is shot and the "after" code is being served. */
  async conclude(trial: Trial, shooting: Shooting, isAfterStale = false): Promise<void> {
    if (isAfterStale || trial.isBeforeTaller) {
      await this.shoot(trial, "after", shooting);
      await trial.judge();
    }
    await this.repeatIfDoubtful(trial, "after", shooting);
  }

  async leavePage(): Promise<void> {
    await this.#studio?.stage.leavePage();
  }

  async flush(): Promise<void> {
    await this.#studio?.stage.flush();
  }

  #take(request: TakeRequest) {
    if (!this.#studio) throw new Error("prepare() comes first");
    return this.#studio.take(request);
  }

  #announce(trial: Trial, remark: string): void {
    const count = this.trials.length > 1 ? ` (${this.trials.indexOf(trial) + 1} of ${this.trials.length})` : "";
    this.host.progress.detail(trial.target.path + count + remark);
  }
}
