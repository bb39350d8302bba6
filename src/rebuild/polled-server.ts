// Follows a server that does not report its builds, such as `next dev`, by reading what it delivers again and again.
import { readFile } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { NEVER_SERVED } from "../common/file-kinds.js";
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

/** The old code may be served until the whole build has ended, so this wait has to cover a build. */
export const pollingPatienceMs = (timeoutMs: number) => Math.round(timeoutMs / 3);

export class PolledServer implements DevServer {
  readonly kind = "polled";
  #state: ServedState | undefined;
  #changedAt = 0;
  #build = new AbortController();
  /** The pages and files that differ from one request to the next, and so say nothing about a rebuild. */
  readonly #unsteady = new Set<string>();
  /** How often each page has changed since the last stash or pop. */
  readonly #pageChanges = new Map<string, number>();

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
    await awaitBuild(this.#name, this.options, signal, async (limit) => {
      while (this.#state && (await this.#refresh(limit))) await sleep(POLL_MS);
    });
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
    // The stash or pop must happen even if the server cannot be read.
    if (!this.#state) await this.follow(this.followed.pages, []).catch(() => {});
    const old = this.digest().files;
    const servable = paths.filter((path) => !NEVER_SERVED.test(path));
    const oldFiles = await fingerprintsOf(servable);
    await move();
    const newFiles = await fingerprintsOf(servable);
    this.#pageChanges.clear();

    const changed = () => differing(old, this.digest().files).map(([, fingerprint]) => fingerprint);
    // A file that is served straight from disk changes at once, long before the other files have been rebuilt.
    const isRebuilt = () => {
      const ofFiles = servable.map((_, at) => [...oldFiles[at]!, ...newFiles[at]!]);
      const fingerprints = changed();
      return (
        fingerprints.some((one) => !ofFiles.flat().includes(one)) ||
        ofFiles.every((own) => own.some((one) => fingerprints.includes(one)))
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

  get #name(): string {
    return `the server at ${this.followed.appUrl}`;
  }

  /** Reads the server again. If anything has changed, it ends the current build and returns true. */
  async #refresh(signal: AbortSignal): Promise<boolean> {
    const old = this.digest().files;
    this.#state = await this.#read(signal);
    const changed = differing(old, this.digest().files);
    if (changed.length === 0) return false;
    for (const path of new Set(changed.map(([key]) => key).filter(isPage))) {
      this.#pageChanges.set(path, (this.#pageChanges.get(path) ?? 0) + 1);
      if (this.#pageChanges.get(path)! > MOST_CHANGES_OF_A_PAGE) this.#unsteady.add(path);
    }
    this.#changedAt = performance.now();
    const previous = this.#build;
    this.#build = new AbortController();
    previous.abort();
    return true;
  }

  /** Some servers restart, or answer with errors, while they rebuild. A failure counts only once it has lasted. */
  #read(signal: AbortSignal): Promise<ServedState> {
    const deadline = performance.now() + pollingPatienceMs(this.options.timeoutMs);
    return awaitBuild(this.#name, this.options, signal, async (limit) => {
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

/** The entries whose content is not in the other state. A file that only has a new address has not changed. */
function differing(one: ServedState, other: ServedState): [key: string, fingerprint: string][] {
  const [inOne, inOther] = [new Set(one.values()), new Set(other.values())];
  return [...one, ...other].filter(([, fingerprint]) => inOne.has(fingerprint) !== inOther.has(fingerprint));
}
