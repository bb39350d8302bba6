// The loop of a watch: compare, then wait for a reason to compare again. It continues after any failure.
import { once as onceEvent } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { browserCrash } from "../capture/launch.js";
import { asUserError } from "../common/as-user-error.js";
import type { Host } from "../common/host.js";
import { keyOfTarget } from "../find/targets.js";
import type { Report } from "../model/report.js";
import type { Lasting } from "../run/lasting.js";
import type { RunResult } from "../run/publish.js";
import { runOnce } from "../run/run.js";
import { type After, isSameBuild } from "./held-before.js";
import { chooseWatchedBase, prepare, type Prepared, sourceOf } from "./prepare.js";
import type { Session } from "./session.js";

export interface Watcher {
  /** Aborts when someone asks for a comparison with no save. Each call gives a new one. */
  nextRequest(): AbortSignal;
  onStart(isFirst: boolean): void;
  /** The result is known, and its files are being written. */
  onVerdict(report: Report): void;
  onPublished(result: RunResult): void | Promise<void>;
  onFailure(message: string): void;
  onIdle(): void;
}

/** An editor that saves several files writes them within this time. A slower burst cancels the comparison instead. */
const BURST_MS = 30;
/** Polling is needed because a commit causes no build, and a server that was down does not announce its return. */
const POLL_MS = 1000;

/** Ends only when the session's signal aborts. A failure before the first verdict is thrown, unless a save can mend it. */
export async function watchLoop(session: Session, host: Host, watcher: Watcher): Promise<void> {
  const { signal } = session.run;
  let last: { report: Report; after: After; before: unknown } | undefined;
  let lastFailure: string | undefined;
  let asked = watcher.nextRequest();
  let notFound = new Set<string>();

  /** Makes sure that a comparison follows, even of a build that has been compared already. */
  const outdateLast = () => {
    if (last) last.before = undefined;
  };
  const isAsLastTime = async ({ after }: Prepared) =>
    last !== undefined &&
    last.before === session.before &&
    last.report.status !== "error" &&
    isDeepStrictEqual(last.after.plan.steps, after.plan.steps) &&
    (await isSameBuild(after.build, last.after.build).catch(() => false));

  async function compare(prepared: Prepared, isAsked: boolean): Promise<void> {
    if (!isAsked && !lastFailure && (await isAsLastTime(prepared))) return;
    const cancelled = AbortSignal.any([signal, prepared.superseded, asked]);
    const lasting: Lasting = {
      browser: () => session.browser(),
      openSource: (run) => sourceOf(session, prepared, run),
      app: () => session.app,
      comparer: () => session.comparer(),
      tabs: session.tabs,
      kept: () => (session.app.sharesData ? { shots: session.data.shots, dir: session.shotsDir } : undefined),
      differed: last?.report.comparisons.filter(({ status }) => status === "changed"),
      notFound,
      onVerdict(report) {
        // A crash says nothing about the user's code, so it must not replace the last report.
        if (report.status === "error" && session.hasLostBrowser) throw browserCrash();
        watcher.onVerdict(report);
      },
    };
    watcher.onStart(last === undefined);
    // Until this comparison ends, the last verdict stands for code that has since changed.
    outdateLast();
    const result = await runOnce(session.run.settings, { ...host, signal: cancelled }, lasting, new Date()).catch(
      (error: unknown) => {
        if (!cancelled.aborted) throw error;
      },
    );
    if (!result) return;
    last = { report: result.report, after: prepared.after, before: session.before };
    notFound = new Set(result.report.search?.notFound.map(keyOfTarget));
    await watcher.onPublished(result);
  }

  for (let isRetry = false; !signal.aborted;) {
    const isAsked = asked.aborted;
    let nextBuild = session.devServer?.nextBuild();
    try {
      if (isAsked) {
        [asked, notFound] = [watcher.nextRequest(), new Set()];
        outdateLast();
        await session.renewData();
      }
      session.restartBrowserIfLost();
      void session.browser();
      const prepared = await prepare(session);
      if (!prepared) continue;
      nextBuild = prepared.superseded;
      await compare(prepared, isAsked);
      lastFailure = undefined;
    } catch (error) {
      if (signal.aborted) return;
      if (!session.devServer && !last) throw error;
      // Retry only once, so that a page that crashes the browser does not do so for ever.
      if (session.hasLostBrowser && !isRetry) {
        isRetry = true;
        continue;
      }
      nextBuild = session.devServer?.nextBuild();
      const { message } = asUserError(error);
      if (message !== lastFailure) watcher.onFailure(message);
      lastFailure = message;
    }
    isRetry = false;
    if (!nextBuild?.aborted) watcher.onIdle();
    await awaitReason(
      session,
      AbortSignal.any([signal, asked, ...(nextBuild && !session.devServer?.hasGone() ? [nextBuild] : [])]),
    );
  }
}

async function awaitReason(session: Session, reason: AbortSignal): Promise<void> {
  const baseOf = () =>
    chooseWatchedBase(session).then(
      ({ commit }) => commit,
      () => undefined,
    );
  const woken = reason.aborted ? undefined : onceEvent(reason, "abort");
  const base = session.after?.plan.baseCommit ?? (await baseOf());
  while (!reason.aborted) {
    await Promise.race([woken, sleep(POLL_MS)]);
    if (!reason.aborted && (session.devServer?.hasGone() || (await baseOf()) !== base)) return;
  }
  await sleep(BURST_MS);
}
