// Follows a server that does not report its builds, such as `next dev`, by reading what it delivers again and again.
import { readFile } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { NEVER_SERVED } from "../common/file-kinds.js";
import { UserError } from "../common/user-error.js";
import {
  announcing,
  awaitBuild,
  type Build,
  type DevServer,
  QUIET_MS,
  sleepUntil,
  WAITING_FOR_WATCHER,
  type WaitOptions,
} from "./build.js";
import type { CodeDigest } from "./code-digest.js";
import { fingerprintsOfFile, type Followed, isPage, readServedState, type ServedState } from "./served-state.js";

const POLL_MS = 250;
const MOST_PAGES = 20;
/** A rebuild can change a page twice, by way of an error page. A page that changes more often varies by itself. */
const MOST_CHANGES_OF_A_PAGE = 2;
const MOST_CHANGES_OF_A_FILE = 20;

/** The old code may be served until the whole build has ended, so this wait has to cover a build. */
export const pollingPatienceMs = (timeoutMs: number) => Math.round(timeoutMs / 3);

export class PolledServer implements DevServer {
  readonly kind = "polled";
  #state: ServedState | undefined;
  #changedAt = 0;
  #build = new AbortController();
  /** The pages and files that differ from one request to the next, and so say nothing about a rebuild. */
  readonly #unsteady = new Set<string>();
  /** How often each has changed since files last moved. */
  readonly #changes = new Map<string, number>();

  constructor(
    private followed: Followed,
    private readonly options: WaitOptions,
  ) {}

  async follow(pages: string[], urls: string[]): Promise<void> {
    this.followed = { ...this.followed, pages: pages.slice(0, MOST_PAGES), urls };
    const read = () => this.#read(this.options.signal);
    const readings = [await read(), await read(), await read()];
    for (const key of readings.flatMap((reading) => [...reading.keys()])) {
      if (new Set(readings.map((reading) => reading.get(key))).size > 1) this.#unsteady.add(key);
    }
    this.#state = readings.at(-1);
  }

  async current(signal = this.options.signal): Promise<Build> {
    while (this.#state && (await this.#refresh(signal))) await sleep(POLL_MS);
    const superseded = this.#build.signal;
    const confirmed = async () => {
      if (!this.#state) return true;
      await sleepUntil(this.#changedAt + QUIET_MS, signal);
      await this.#refresh(signal);
      return !superseded.aborted;
    };
    return { reacted: true, superseded, confirmed: () => confirmed().catch(() => false) };
  }

  async after(move: () => Promise<void>, paths: string[], signal: AbortSignal): Promise<Build> {
    // The files have to move even if the server cannot be read.
    if (!this.#state) await this.follow(this.followed.pages, []).catch(() => {});
    const old = this.digest().files;
    const servable = paths.filter((path) => !NEVER_SERVED.test(path));
    const oldFiles = await fingerprintsOf(servable);
    await move();
    const newFiles = await fingerprintsOf(servable);
    this.#changes.clear();

    const oldServed = new Set(old.values());
    const changed = () => {
      const served = new Set(this.digest().files.values());
      return [...served, ...oldServed].filter((one) => served.has(one) !== oldServed.has(one));
    };
    // A file that is served straight from disk changes at once, long before the other files have been rebuilt.
    const isRebuilt = () => {
      const ofFiles = servable.map((_, at) => [...oldFiles[at]!, ...newFiles[at]!]);
      const differing = changed();
      return (
        differing.some((one) => !ofFiles.flat().includes(one)) ||
        ofFiles.every((own) => own.some((one) => differing.includes(one)))
      );
    };
    const deadline = performance.now() + pollingPatienceMs(this.options.timeoutMs);
    await announcing(WAITING_FOR_WATCHER, this.options, async () => {
      do {
        await sleep(POLL_MS);
        await this.#refresh(signal);
      } while (!isRebuilt() && performance.now() < deadline);
    });
    return { ...(await this.current(signal)), reacted: changed().length > 0 };
  }

  /** What the server delivered when it was last read. */
  digest(): CodeDigest {
    return { files: new Map([...(this.#state ?? [])].filter(([key]) => !this.#unsteady.has(key))) };
  }

  nextBuild(): AbortSignal {
    return this.#build.signal;
  }

  hasGone = () => false;
  listFiles = async () => undefined;
  close = async () => {};

  /** Reads the server again. If anything has changed, it ends the current build and returns true. */
  async #refresh(signal: AbortSignal): Promise<boolean> {
    const [old, now] = [this.#state ?? new Map<string, string>(), await this.#read(signal)];
    this.#state = now;
    const changed = [...new Set([...old.keys(), ...now.keys()])].filter(
      (key) => old.get(key) !== now.get(key) && !this.#unsteady.has(key),
    );
    for (const key of changed) {
      const count = (this.#changes.get(key) ?? 0) + 1;
      this.#changes.set(key, count);
      if (isPage(key) && count > MOST_CHANGES_OF_A_PAGE) this.#unsteady.add(key);
      if (count > MOST_CHANGES_OF_A_FILE) throw keepsChanging(key);
    }
    if (changed.length === 0) return false;
    this.#changedAt = performance.now();
    const previous = this.#build;
    this.#build = new AbortController();
    previous.abort();
    return true;
  }

  /** Some servers restart, or answer with errors, while they rebuild. A failure counts only once it has lasted. */
  #read(signal: AbortSignal): Promise<ServedState> {
    const deadline = performance.now() + pollingPatienceMs(this.options.timeoutMs);
    return awaitBuild(`the server at ${this.followed.appUrl}`, this.options, signal, async (limit) => {
      for (;;) {
        try {
          return await readServedState(this.followed, limit);
        } catch (error) {
          if (limit.aborted || performance.now() > deadline) throw error;
        }
        await sleep(POLL_MS);
      }
    });
  }
}

function fingerprintsOf(paths: string[]): Promise<string[][]> {
  return Promise.all(paths.map((path) => readFile(path).then(fingerprintsOfFile, () => [])));
}

function keepsChanging(url: string): UserError {
  return new UserError(
    `${url} keeps changing, so the end of a rebuild cannot be told.`,
    "Stop whatever rewrites it, or set `rebuild` in the config to the command that builds the app.",
  );
}
