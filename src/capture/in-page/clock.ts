// A clock that starts at the same moment on both sides and keeps ticking: a frozen one leaves charts blank and
// debounced code waiting. Playwright's own clock cannot say which timers are pending, and takes over every animation frame.

// Long enough for a header that tidies itself after 4 s, and for a toast of 5 s.
const LONGEST_SKIPPED_DELAY_MS = 5000;
// Code that keeps setting timers past either limit while the page settles is a poll or a retry, and never runs out.
const LONGEST_CHAIN_MS = 8000;
const MOST_ROUNDS = 60;
// Enough of the call stack to tell the users of one debounce or sleep function apart.
const CALLERS = 4;

interface Timer {
  due: number;
  delayMs: number;
  /** The same for timers that one piece of code sets, whatever their delays. */
  origin: () => string;
  run: () => void;
}

export const realSetTimeout = window.setTimeout.bind(window);
export const realAnimationFrame = window.requestAnimationFrame.bind(window);
const realClearTimeout = window.clearTimeout.bind(window);
const realNow = performance.now.bind(performance);

const timers = new Map<number, Timer>();
const chains = new Map<string, { rounds: number; ms: number }>();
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
  timers.set(id, { due: elapsed() + delayMs, delayMs, origin: callers(), run });
  return id;
}

/** The page's own part of the call stack. Ours is left out, so a timer is the same whether it was skipped to or came. */
function callers(): () => string {
  // Putting a stack into words is slow, and most timers fire before anything asks.
  const here = new Error();
  let frames: string[] | undefined;
  return () =>
    (frames ??= (here.stack ?? "").split("\n").filter((frame) => frame.includes("://"))).slice(0, CALLERS).join();
}

export function forgetChains(): void {
  chains.clear();
}

/** The timers that `skipTimers` would fire, soonest first. */
export function shortTimers(): [id: number, timer: Timer][] {
  return [...timers].filter(([, { origin }]) => !endless.has(origin())).sort(([, a], [, b]) => a.due - b.due);
}

/** Fires the short timers now, in order, and moves the clock on to match. Says whether there were any. */
export async function skipTimers(): Promise<boolean> {
  const due = shortTimers();
  for (const [origin, { delayMs }] of new Map(due.map(([, timer]) => [timer.origin(), timer]))) {
    const { rounds, ms } = chains.get(origin) ?? { rounds: 0, ms: 0 };
    chains.set(origin, { rounds: rounds + 1, ms: ms + delayMs });
    if (rounds >= MOST_ROUNDS || ms >= LONGEST_CHAIN_MS) endless.add(origin);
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
