import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { takeFrame } from "../capture/frames.js";
import { browserCrash, firstLine } from "../capture/launch.js";
import { MissingPage, PageFailure } from "../capture/page-failure.js";
import { type Failure, saveImage, type Shot, shotName } from "../capture/shots.js";
import { type Layout, Visit, type VisitPlan } from "../capture/visit.js";
import { abortable, inBackground, within } from "../common/abort.js";
import { isDiskFull, UserError } from "../common/user-error.js";
import type { Side } from "../model/sides.js";
import type { ShootingContext, SideTab } from "./side-tab.js";
import { LAST_LOOK_MS } from "./tab-store.js";

/**
 * A step has several waits, each with the user's time limit. This overall limit catches a page that hangs between them.
 */
const TIME_LIMITS_IN_A_STEP = 4;

/** One side's visit to a page. It saves its shots, and turns whatever goes wrong on the page into a `failure`. */
export class SideVisit {
  readonly side: Side;
  failure: Failure | undefined;
  readonly #name = randomUUID();

  private constructor(
    readonly visit: Visit,
    private readonly plan: VisitPlan,
    private readonly sideTab: SideTab,
    private readonly context: ShootingContext,
    private readonly signal: AbortSignal,
  ) {
    this.side = sideTab.side;
  }

  static async begin(
    plan: VisitPlan,
    sideTab: SideTab,
    context: ShootingContext,
    { seed, signal }: { seed: number; signal: AbortSignal },
  ) {
    const isGuarded = plan.target.isFound === true || plan.scenario?.foundAt !== undefined;
    const tab = await sideTab.take({ scale: plan.scale, seed, isGuarded }).catch((error: unknown) => {
      throw context.browser.isConnected() ? error : browserCrash();
    });
    const visit = new Visit(tab, sideTab.app, plan, { settings: context.run.settings, signal });
    return new SideVisit(visit, plan, sideTab, context, signal);
  }

  /**
   * Runs one step, or returns undefined if the visit has failed. It throws only for a failure that would affect every
   * page.
   */
  async step<T>(work: (visit: Visit) => Promise<T>): Promise<T | undefined> {
    if (this.failure) return undefined;
    try {
      const working = inBackground(work(this.visit).then((value) => ({ value })));
      const done = await within(
        this.context.run.settings.timeoutMs * TIME_LIMITS_IN_A_STEP,
        abortable(working, this.signal),
      );
      if (!done) throw new PageFailure("The page stopped answering.", "Open it in a browser to see why.");
      return done.value;
    } catch (error) {
      this.failure = await this.#giveUp(error);
      return undefined;
    }
  }

  /** @param observes Whether to read the page's elements and styles too, which costs little while a frame is taken. */
  shoot(key: string, layout: Layout, observes: boolean): Promise<Shot | undefined> {
    const name = `${this.#name}/${shotName(this.plan.target.folder, this.side, key)}`;
    const save = (ending: string, png: Buffer) => saveImage(join(this.sideTab.dir, "shots", name + ending), png);
    return this.step(async (visit) => {
      const { png, previous } = await visit.takeFrame(layout, async () =>
        observes ? this.sideTab.observe(name) : undefined,
      );
      this.context.run.progress.debug(`Shot ${this.side}-${key}`);
      const { x = 0, y = 0 } = layout.framing.clip ?? {};
      return {
        ...(await save(".png", png)),
        previous: previous && (await save(".previous.png", previous)),
        layoutHeight: layout.layoutHeight,
        origin: { x, y },
        doubts: layout.doubts,
        notes: layout.notes,
        vanished: layout.vanished,
        observed: { dir: this.sideTab.observedDir, name },
      };
    });
  }

  /** Observes the page for a shot that was taken without an observation. The page must still look as it did then. */
  async observe({ observed }: Shot): Promise<void> {
    await this.step(() => this.sideTab.observe(observed.name));
  }

  async end(): Promise<void> {
    await this.step((visit) => visit.close());
    if (!this.failure) this.sideTab.clear();
  }

  async #giveUp(error: unknown): Promise<Failure> {
    const { tab } = this.visit;
    const isFatal = this.signal.aborted || isDiskFull(error);
    const lastLook = () => takeFrame(tab, { scale: 1, clip: undefined, beyondViewport: false }).catch(() => undefined);
    const png = isFatal ? undefined : await within(LAST_LOOK_MS, lastLook());
    await within(
      LAST_LOOK_MS,
      this.visit.close().catch(() => {}),
    );
    await this.sideTab.close();
    this.signal.throwIfAborted();
    if (!this.context.browser.isConnected()) throw browserCrash();
    if (isFatal) throw error;
    return {
      message: tab.crashed
        ? "The browser's tab crashed.\nRun again. If it recurs, check the free memory."
        : error instanceof UserError
          ? error.message
          : `The page could not be shot: ${firstLine(error)}`,
      isMissing: error instanceof MissingPage,
      picture: png && (await saveImage(join(this.context.run.scratch, "shots", this.#name, "failure.png"), png)),
    };
  }
}
