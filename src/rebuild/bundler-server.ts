import { setTimeout as sleep } from "node:timers/promises";
import {
  announcing,
  awaitBuild,
  type Build,
  compileError,
  type DevServer,
  patienceMs,
  QUIET_MS,
  WAITING_FOR_WATCHER,
  type WaitOptions,
} from "./build.js";
import { BundlerFeed } from "./bundler-feed.js";
import { ask } from "./connection.js";

/** Follows the rspack or webpack dev server whose socket is at `socketUrl`. Undefined if there is none. */
export async function openBundlerServer(socketUrl: URL, options: WaitOptions): Promise<DevServer | undefined> {
  const feed = new BundlerFeed(socketUrl);
  try {
    const kind = await awaitBuild(serverName(feed), options, options.signal, async (limit) => {
      const connected = await feed.connect(limit);
      limit.throwIfAborted();
      if (!connected) return undefined;
      // This is held until the first build ends, by when a dev server has spoken. Any other socket is the app's own.
      const isRspack = await hasAssetsPage(feed, "rspack", limit);
      await feed.until(() => feed.recognised, limit, QUIET_MS).catch(() => limit.throwIfAborted());
      if (!feed.recognised) return undefined;
      if (feed.failure) throw feed.failure;
      return isRspack ? "rspack" : "webpack";
    });
    if (kind) return new BundlerServer(kind, feed, options);
  } catch (error) {
    feed.close();
    throw error;
  }
  feed.close();
  return undefined;
}

class BundlerServer implements DevServer {
  /** A watcher that was late for one change may be as late for the next, so its delay lengthens the quiet period. */
  #quietMs = QUIET_MS;
  #movedAt = 0;

  constructor(
    readonly kind: "rspack" | "webpack",
    private readonly feed: BundlerFeed,
    private readonly options: WaitOptions,
  ) {}

  async current(signal = this.options.signal): Promise<Build> {
    return this.#describe(await this.#goodBuild(signal), true, signal);
  }

  async after(move: () => Promise<void>, _paths: string[], signal: AbortSignal): Promise<Build> {
    const before = this.feed.build;
    await move();
    this.#movedAt = performance.now();

    const noticed = await announcing(WAITING_FOR_WATCHER, this.options, () =>
      this.feed.until(() => before.aborted, signal, patienceMs(this.options)),
    );
    this.#quietMs = QUIET_MS + (noticed ? performance.now() - this.#movedAt : 0);
    const build = await this.#goodBuild(signal);
    return this.#describe(build, build !== before, signal);
  }

  async close(): Promise<void> {
    this.feed.close();
  }

  /** Errors count only when they outlast the quiet period and one forced build, which clears a stuck error. */
  #goodBuild(signal: AbortSignal): Promise<AbortSignal> {
    return awaitBuild(serverName(this.feed), this.options, signal, async (limit) => {
      for (let forced = false; ;) {
        await this.#idle(limit);
        const { build, verdict } = this.feed;
        if (!verdict) continue;
        if (verdict.problems.length === 0) return build;
        if (!(await this.#staysQuiet(build, limit))) continue;
        if (forced) throw compileError(verdict.problems);

        forced = true;
        const url = new URL(`/${this.kind}-dev-server/invalidate`, this.feed.url);
        await ask(url, { headers: { origin: url.origin }, signal: limit }, () => {});
        await this.feed.until(() => build.aborted, limit, QUIET_MS);
      }
    });
  }

  #describe(build: AbortSignal, reacted: boolean, signal: AbortSignal): Build {
    const confirmed = () =>
      awaitBuild(serverName(this.feed), this.options, signal, (limit) => this.#staysQuiet(build, limit));
    return { reacted, superseded: build, confirmed: () => confirmed().catch(() => false) };
  }

  async #staysQuiet(build: AbortSignal, signal: AbortSignal): Promise<boolean> {
    const quietAt = Math.max(this.feed.verdict?.at ?? performance.now(), this.#movedAt) + this.#quietMs;
    await this.feed.until(() => build.aborted, signal, quietAt - performance.now());
    if (!build.aborted) await this.#idle(signal);
    return !build.aborted;
  }

  /**
   * Waits until no build is running. The socket alone cannot tell: on connect it replays the last finished build even
   * if another has begun. A request can, since the server holds it while it builds.
   */
  async #idle(signal: AbortSignal): Promise<void> {
    const hasVerdict = () => this.feed.verdict !== undefined;
    await this.feed.until(hasVerdict, signal);
    await hasAssetsPage(this.feed, this.kind, signal);
    // The verdict is sent before the reply, but on another connection.
    await sleep(20);
    await this.feed.until(hasVerdict, signal);
  }
}

/** Each server lists its assets under its own name. An app's catch-all page differs in having a length or an ETag. */
function hasAssetsPage(feed: BundlerFeed, kind: string, signal: AbortSignal): Promise<boolean> {
  return ask(
    new URL(`/${kind}-dev-server`, feed.url),
    { method: "HEAD", signal },
    ({ statusCode, headers }) => statusCode === 200 && !headers.etag && !Number(headers["content-length"]),
  );
}

function serverName(feed: BundlerFeed): string {
  return `the dev server at ${feed.url.origin}`;
}
