import { join } from "node:path";
import { limitOf } from "../common/abort.js";
import { UserError } from "../common/user-error.js";
import type { Checkout } from "../git/checkout.js";
import type { SwapPlan } from "../git/plan.js";
import { pop } from "../git/pop.js";
import { stash } from "../git/stash.js";
import type { Build, DevServer } from "../rebuild/build.js";
import type { Session } from "./session.js";

// Someone who pressed Ctrl-C has their files back at once, and should not wait long for the bundle.
const LONGEST_WAIT_WHEN_STOPPING_MS = 15_000;

/** The stash and the pop, each with the dev server listening. */
export class Swap {
  readonly #paths: string[];
  #watcherReacted = true;
  #hasTriedPop = false;

  constructor(
    private readonly session: Session,
    private readonly checkout: Checkout,
    private readonly plan: SwapPlan,
    private readonly devServer: DevServer,
  ) {
    this.#paths = plan.changes.map(({ path }) => join(checkout.root, path));
  }

  async stash(): Promise<Build> {
    const { session, checkout, plan } = this;
    const { signal } = session.host;
    signal.throwIfAborted();
    session.undo.defer(() => this.#undo());
    session.work = "moved";
    let isMoved = false;
    const move = async () => {
      await stash(checkout, plan);
      isMoved = true;
    };
    try {
      const build = await this.devServer.after(move, this.#paths, signal);
      this.#watcherReacted = build.reacted;
      return build;
    } catch (error) {
      if (!isMoved) this.#watcherReacted = false;
      if (!isMoved || !(error instanceof UserError) || signal.aborted) throw error;
      throw new UserError(`With your changes set aside, for the "before" side: ${error.problem}`, error.fix);
    }
  }

  /** Undefined when the watcher took no notice of the stash, so that there is nothing to wait for. */
  async pop(signal: AbortSignal): Promise<Build | undefined> {
    const move = async () => {
      this.#hasTriedPop = true;
      const { disturbances } = await pop(this.checkout);
      this.session.work = "restored";
      this.session.errors.push(...disturbances);
    };
    if (this.#watcherReacted) return this.devServer.after(move, this.#paths, signal);
    await move();
    return undefined;
  }

  async #undo(): Promise<void> {
    const { session } = this;
    if (this.#hasTriedPop) return;
    const { timeoutMs } = session.settings;
    const waitMs = this.devServer.kind === "command" ? timeoutMs : Math.min(timeoutMs, LONGEST_WAIT_WHEN_STOPPING_MS);
    session.host.progress.step("Putting your changes back");
    try {
      await this.pop(limitOf(waitMs));
    } catch (error) {
      if (session.work !== "restored") throw error;
      const reason = error instanceof UserError ? ` ${error.problem}` : "";
      session.host.progress.notice(`Your changes are back, but may not have been rebuilt yet.${reason}`);
    }
  }
}
