// A clock that starts at the same moment on both sides and keeps ticking: a frozen one leaves charts blank and
// debounced code waiting. Playwright's own clock cannot say which timers are pending, and takes over every animation frame.

// Long enough for Metabase's 4 s header timer and its 5 s toasts.
const LONGEST_SKIPPED_DELAY_MS = 5000;
// A timer that is set again this often while the page settles is a poll or a loop, and never runs out.
const MOST_ROUNDS = 5;

interface Timer {
  due: number;
  kind: string;
  run: () => void;
}

export const realSetTimeout = window.setTimeout.bind(window);
export const realAnimationFrame = window.requestAnimationFrame.bind(window);
const realClearTimeout = window.clearTimeout.bind(window);
const realNow = performance.now.bind(performance);

const timers = new Map<number, Timer>();
const rounds = new Map<string, number>();
const endless = new Set<string>();
let skippedMs = 0;

const elapsed = () => realNow() + skippedMs;

export function startClock(epochMs: number): void {
  const now = () => Math.floor(epochMs + elapsed());
  Date.now = now;
  Date.prototype.constructor = window.Date = new Proxy(Date, {
    construct: (target, args, subclass) => Reflect.construct(target, args.length > 0 ? args : [now()], subclass),
    apply: (target) => new target(now()).toString(),
  });
  performance.now = elapsed;
  window.requestAnimationFrame = (callback) => realAnimationFrame((time) => callback(time + skippedMs));

  const clear = (id: number) => {
    timers.delete(id);
    realClearTimeout(id);
  };
  Object.assign(window, { setTimeout: setTrackedTimeout, clearTimeout: clear, clearInterval: clear });
}

function setTrackedTimeout(callback: TimerHandler, delay?: number, ...args: unknown[]): number {
  const delayMs = Number(delay) || 0;
  if (typeof callback !== "function" || delayMs > LONGEST_SKIPPED_DELAY_MS) {
    return realSetTimeout(callback, delay, ...args);
  }
  const run = () => {
    timers.delete(id);
    callback.apply(window, args);
  };
  const id: number = realSetTimeout(run, delayMs);
  timers.set(id, { due: elapsed() + delayMs, kind: `${delayMs} ${String(callback).slice(0, 200)}`, run });
  return id;
}

export function resetRounds(): void {
  rounds.clear();
}

/** The timers that `skipTimers` would fire, soonest first. */
export function shortTimers(): [id: number, timer: Timer][] {
  return [...timers].filter(([, { kind }]) => !endless.has(kind)).sort(([, a], [, b]) => a.due - b.due);
}

/** Fires the short timers now, in order, and moves the clock on to match. Says whether there were any. */
export async function skipTimers(): Promise<boolean> {
  const due = shortTimers();
  for (const kind of new Set(due.map(([, timer]) => timer.kind))) {
    const round = (rounds.get(kind) ?? 0) + 1;
    rounds.set(kind, round);
    if (round >= MOST_ROUNDS) endless.add(kind);
  }
  for (const [id, timer] of due) {
    if (!timers.has(id)) continue;
    realClearTimeout(id);
    // The extra millisecond keeps a debounce that rounds the time from finding itself early.
    skippedMs += Math.max(0, timer.due + 1 - elapsed());
    try {
      timer.run();
    } catch (error) {
      reportError(error);
    }
    await Promise.resolve();
  }
  return due.length > 0;
}
