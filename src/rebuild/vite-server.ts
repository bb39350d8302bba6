import { readFile } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { viteErrorSchema } from "../common/vite-error.js";
import {
  announcing,
  awaitBuild,
  type Build,
  compileError,
  type CompileProblem,
  type DevServer,
  type ListedFile,
  type Listing,
  patienceMs,
  QUIET_MS,
  sleepUntil,
  WAITING_FOR_WATCHER,
  type WaitOptions,
} from "./build.js";
import { openSocket } from "./connection.js";
import { decodedPath, withoutViteTimestamps } from "./served-code.js";
import { fetchModule, fetchModuleGraph, importsIn, type ServedModule, viteServesAsItIs } from "./vite-modules.js";

const POLL_MS = 100;
const SILENCE_MS = 1000;
const SOCKET_PROTOCOL = "vite-hmr";

const Failure = z.object({ type: z.literal("error"), err: viteErrorSchema });

const Update = z.object({
  type: z.enum(["update", "full-reload"]),
  updates: z.array(z.object({ acceptedPath: z.string() })).default([]),
});

/**
 * Follows Vite, which has no builds. It compiles a module on request, and caches it until its watcher sees the file
 * change. So a build counts as good when every module compiles, and a swap is proved when each changed file's module is
 * served with new content. The socket only tells us sooner.
 */
export class ViteServer implements DevServer {
  readonly kind = "vite";
  /** The version last served of every module seen so far, by URL. */
  #versions = new Map<string, string | null>();
  /** The URLs that have been served as a module. This excludes text that only looks like an import, as in a comment. */
  #everServed = new Set<string>();
  /** The modules that only give the address of a file. Vite reads that file from disk on every request. */
  #addresses = new Set<string>();
  #socketProblems: CompileProblem[] = [];
  /** The endings of the files that the socket has reported since the last move. */
  #reported = new Set<string>();
  #hasLostSocket = false;
  #build = new AbortController();
  #closeSocket: (() => void) | undefined;

  /** @param base The URL that `@vite/client` and the modules are served under. */
  constructor(
    private readonly base: URL,
    private readonly scripts: URL[],
    private readonly filesOfPage: ListedFile[],
    private readonly options: WaitOptions,
  ) {}

  async open(): Promise<this> {
    try {
      await this.#compile(this.options.signal);
      return this;
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  async current(signal = this.options.signal): Promise<Build> {
    const deadline = performance.now() + this.options.timeoutMs;
    try {
      return await this.#goodBuild(signal);
    } catch (error) {
      if (performance.now() + QUIET_MS > deadline) throw error;
      // The watcher may be halfway through the move, or the server restarting for a changed configuration.
      await sleep(QUIET_MS, undefined, { signal }).catch(() => signal.throwIfAborted());
      return this.#goodBuild(signal);
    }
  }

  async after(move: () => Promise<void>, paths: string[], signal: AbortSignal): Promise<Build> {
    const modules = [...this.#versions.keys()].flatMap((url) => {
      const ending = this.#fileEnding(url);
      const path = paths.find((path) => path.replaceAll("\\", "/").endsWith(ending));
      return path && !this.#addresses.has(url) ? [{ url, path }] : [];
    });
    const contents = await readAll(modules);
    const before = this.#build.signal;
    this.#reported.clear();
    await move();

    const moved = await readAll(modules);
    const stale = new Set(modules.filter((_, index) => contents[index] !== moved[index]).map(({ url }) => url));
    const expectsModules = stale.size > 0;
    // Other files, such as a Sass partial, show only on the socket or in the modules that they go into.
    const noticed = () => (expectsModules ? stale.size === 0 : before.aborted);

    // Vite reports a changed image only if it has inlined it. So if only images changed, silence is no fault.
    const maySayNothing = !expectsModules && paths.every(viteServesAsItIs);
    const deadline = performance.now() + (maySayNothing ? SILENCE_MS : patienceMs(this.options));
    await announcing(WAITING_FOR_WATCHER, this.options, async () => {
      while (!noticed() && performance.now() < deadline) {
        await sleep(POLL_MS);
        signal.throwIfAborted();
        await this.#removeRenewed(stale, signal);
      }
    });
    return { ...(await this.current(signal)), reacted: noticed() };
  }

  nextBuild(): AbortSignal {
    return this.#build.signal;
  }

  hasGone(): boolean {
    return this.#hasLostSocket;
  }

  async listFiles(): Promise<Listing> {
    return {
      files: this.filesOfPage,
      importsOf: importsIn,
      keyOf: ({ url, isStylesheet }) => withoutViteTimestamps(url) + (isStylesheet ? " as a stylesheet" : ""),
      hotChannel: { protocol: SOCKET_PROTOCOL },
    };
  }

  async close(): Promise<void> {
    this.#closeSocket?.();
  }

  async #removeRenewed(stale: Set<string>, signal: AbortSignal): Promise<void> {
    const checks = [...stale].map(async (url) => {
      const reported = this.#reported.has(this.#fileEnding(url));
      const module = await this.#limited(signal, (limit) => fetchModule(url, limit));
      if (this.#record(url, module) || reported) stale.delete(url);
    });
    // A server that stays down is reported by the compilation that follows.
    await Promise.allSettled(checks);
  }

  async #goodBuild(signal: AbortSignal): Promise<Build> {
    const problems = await this.#problems(signal);
    if (problems.length > 0) throw compileError(problems);

    const superseded = this.#build.signal;
    const quietAt = performance.now() + QUIET_MS;
    const confirmed = async () => {
      await sleepUntil(quietAt, AbortSignal.any([signal, superseded]));
      await this.#compile(signal);
      return !superseded.aborted;
    };
    return { reacted: true, superseded, confirmed: () => confirmed().catch(() => false) };
  }

  async #problems(signal: AbortSignal): Promise<CompileProblem[]> {
    this.#socketProblems = [];
    const modules = await this.#compile(signal);
    const failed = [...modules].filter(([, { version }]) => version === null);
    const stated = failed.flatMap(([, { problem }]) => problem ?? []);
    if (failed.length === 0 || stated.length > 0) return stated;

    // When Vite runs as middleware of another server, it reports errors only on the socket.
    await sleep(POLL_MS);
    if (this.#socketProblems.length > 0) return this.#socketProblems;

    const imported = new Set([...modules.values()].flatMap(({ imports }) => imports));
    return failed
      .filter(([url]) => imported.has(url) && this.#everServed.has(url))
      .map(([url]) => ({ file: this.#fileEnding(url), message: "It is imported, but Vite no longer serves it." }));
  }

  #compile(signal: AbortSignal): Promise<Map<string, ServedModule>> {
    return this.#limited(signal, async (limit) => {
      this.#closeSocket ??= await this.#listen();
      const entries = this.scripts.map(({ href }) => withoutViteTimestamps(href));
      const modules = await fetchModuleGraph(entries, limit);
      for (const [url, module] of modules) this.#record(url, module);
      return modules;
    });
  }

  /**
   * Records a module's version. If it differs from the last one, the current build is superseded and this returns true.
   */
  #record(url: string, { version, isAddress }: ServedModule): boolean {
    this.#addresses[isAddress ? "add" : "delete"](url);
    const changed = this.#versions.has(url) && this.#versions.get(url) !== version;
    if (version !== null) this.#everServed.add(url);
    this.#versions.set(url, version);
    if (changed) this.#supersede();
    return changed;
  }

  #listen(): Promise<(() => void) | undefined> {
    const onMessage = (message: unknown) => {
      const failure = Failure.safeParse(message).data;
      if (failure) this.#socketProblems.push(failure.err);
      const update = Update.safeParse(message).data;
      if (!update) return;
      for (const { acceptedPath } of update.updates) this.#reported.add(acceptedPath.replace(/^\/@fs|\?.*/g, ""));
      this.#supersede();
    };
    const onLost = () => {
      this.#closeSocket = undefined;
      this.#hasLostSocket = true;
      this.#supersede();
    };
    // A server whose socket is elsewhere may leave this one unanswered.
    return openSocket(this.base, { protocols: [SOCKET_PROTOCOL], onMessage, onLost }, AbortSignal.timeout(QUIET_MS));
  }

  #supersede(): void {
    const previous = this.#build;
    this.#build = new AbortController();
    previous.abort();
  }

  /** The ending of a module's file path. The whole path is unknown, because Vite does not report its root folder. */
  #fileEnding(url: string): string {
    return decodedPath(new URL(url))
      .slice(decodedPath(this.base).length - 1)
      .replace(/^\/@fs(\/(?=\w:))?/, "");
  }

  #limited<T>(signal: AbortSignal, wait: (limit: AbortSignal) => Promise<T>): Promise<T> {
    return awaitBuild(`Vite at ${this.base.origin}`, this.options, signal, wait);
  }
}

function readAll(files: { path: string }[]): Promise<(string | undefined)[]> {
  return Promise.all(files.map(({ path }) => readFile(path, "latin1").catch(() => undefined)));
}
