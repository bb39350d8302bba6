import { setTimeout as sleep } from "node:timers/promises";
import { limitOf } from "../common/abort.js";
import {
  announcing,
  awaitBuild,
  type Build,
  compileError,
  type DevServer,
  type Listing,
  patienceMs,
  QUIET_MS,
  WAITING_FOR_WATCHER,
  type WaitOptions,
} from "./build.js";
import { assetsIn } from "./bundler-assets.js";
import { BundlerFeed } from "./bundler-feed.js";
import { ask } from "./connection.js";

/** An idle dev server sends a message at once. A socket that is silent for this long is not a dev server's. */
const GREETING_MS = 3_000;

/** Follows the rspack or webpack dev server whose socket is at `socketUrl`. Returns undefined if there is none. */
export async function openBundlerServer(
  socketUrl: URL,
  scripts: URL[],
  options: WaitOptions,
): Promise<DevServer | undefined> {
  const { signal } = options;
  const kind = await awaitBuild(serverName(socketUrl), options, signal, (limit) =>
    guessKind(socketUrl, limit).catch(() => void limit.throwIfAborted()),
  );
  if (!kind) return undefined;

  const feed = new BundlerFeed(socketUrl);
  if (await feed.connect(limitOf(GREETING_MS))) {
    await feed.until(() => feed.recognised, signal, GREETING_MS).catch(() => {});
  }
  const { recognised, failure } = feed;
  if (recognised && !failure) return new BundlerServer(kind, feed, scripts, options);

  feed.close();
  signal.throwIfAborted();
  if (recognised) throw failure;
  return undefined;
}

class BundlerServer implements DevServer {
  /** If the watcher was slow to notice one change, the quiet period grows by that delay. */
  #quietMs = QUIET_MS;
  #movedAt = 0;

  constructor(
    readonly kind: "rspack" | "webpack",
    private readonly feed: BundlerFeed,
    /** The scripts of the app's page. */
    private readonly scripts: URL[],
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

  nextBuild(): AbortSignal {
    return this.feed.build;
  }

  hasGone(): boolean {
    return this.feed.failure !== undefined;
  }

  async listFiles(signal: AbortSignal): Promise<Listing | undefined> {
    const { url } = this.feed;
    const report = await this.#limited(signal, (limit) =>
      ask(new URL(`/${this.kind}-dev-server`, url), { signal: limit }, ({ body }) => body.text()),
    );
    const assets = assetsIn(report, url, this.scripts);
    return (
      assets && {
        files: assets.map((asset) => ({ url: asset })),
        keyOf: (file) => file.url.replace(/\?.*/, ""),
        hotChannel: { port: url.port, path: url.pathname },
      }
    );
  }

  async close(): Promise<void> {
    this.feed.close();
  }

  /**
   * Waits for a build without errors. Errors count only if they outlast the quiet period and one forced rebuild, which
   * clears a stuck error.
   */
  #goodBuild(signal: AbortSignal): Promise<AbortSignal> {
    return this.#limited(signal, async (limit) => {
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

  #limited<T>(signal: AbortSignal, wait: (limit: AbortSignal) => Promise<T>): Promise<T> {
    return awaitBuild(serverName(this.feed.url), this.options, signal, wait);
  }

  #describe(build: AbortSignal, reacted: boolean, signal: AbortSignal): Build {
    return { reacted, superseded: build, confirmed: () => this.#staysQuiet(build, signal).catch(() => false) };
  }

  async #staysQuiet(build: AbortSignal, signal: AbortSignal): Promise<boolean> {
    const quietAt = Math.max(this.feed.verdict?.at ?? performance.now(), this.#movedAt) + this.#quietMs;
    await this.feed.until(() => build.aborted, signal, quietAt - performance.now());
    if (!build.aborted) await this.#limited(signal, (limit) => this.#idle(limit));
    return !build.aborted;
  }

  /**
   * Waits until no build is running, by sending a request: the server holds requests while it builds. The socket cannot
   * tell, because on connect it repeats the last finished build even if another has begun.
   */
  async #idle(signal: AbortSignal): Promise<void> {
    const hasVerdict = () => this.feed.verdict !== undefined;
    await this.feed.until(hasVerdict, signal);
    await ask(new URL(`/${this.kind}-dev-server`, this.feed.url), { method: "HEAD", signal }, () => {});
    // The verdict was sent before the reply, but on another connection, so give it time to arrive.
    await sleep(20);
    await this.feed.until(hasVerdict, signal);
  }
}

/**
 * Tells whether a server is rspack, webpack or neither. The request waits for the first build. Each serves a page under
 * its own name, but an app's catch-all route answers for both, so webpack is also recognised by its use of Express.
 */
function guessKind(server: URL, signal: AbortSignal): Promise<"rspack" | "webpack"> {
  return ask(new URL("/rspack-dev-server", server), { method: "HEAD", signal }, ({ statusCode, headers }) =>
    statusCode === 200 && headers["x-powered-by"] !== "Express" ? "rspack" : "webpack",
  );
}

function serverName({ origin }: URL): string {
  return `the dev server at ${origin}`;
}
