// Controls the page's timers. Short ones are fired early to save waiting. Slow ones are held back, so that a carousel
// or a toast cannot change between two frames.
import { callers } from "./callers.js";
import { elapsed, skipTo } from "./clock.js";

// Long enough for a header that tidies itself after 4 s, and for a toast of 5 s.
const LONGEST_SKIPPED_DELAY_MS = 5000;
const SHORTEST_HELD_DELAY_MS = 1000;
// Code that keeps setting timers beyond either limit is polling or retrying, and is no longer waited for.
const LONGEST_CHAIN_MS = 8000;
const MOST_ROUNDS = 60;

interface Timer {
  due: number;
  delayMs: number;
  repeats: boolean;
  /** Identifies the code that set the timer, whatever its delay. */
  origin: () => string;
  run: () => void;
}

export const realSetTimeout = window.setTimeout.bind(window);
const realSetInterval = window.setInterval.bind(window);
const realClearTimeout = window.clearTimeout.bind(window);

const timers = new Map<number, Timer>();
const chains = new Map<string, { rounds: number; ms: number }>();
const endless = new Set<string>();
let isHolding = true;

export const isSlow = ({ delayMs }: Timer) => delayMs >= SHORTEST_HELD_DELAY_MS;

export function trackTimers(): void {
  const clear = (id: number) => {
    timers.delete(id);
    realClearTimeout(id);
  };
  Object.assign(window, {
    setTimeout: (callback: TimerHandler, delay?: number, ...args: unknown[]) => track(callback, delay, args, false),
    setInterval: (callback: TimerHandler, delay?: number, ...args: unknown[]) => track(callback, delay, args, true),
    clearTimeout: clear,
    clearInterval: clear,
  });
}

function track(callback: TimerHandler, delay: number | undefined, args: unknown[], repeats: boolean): number {
  const set = repeats ? realSetInterval : realSetTimeout;
  if (typeof callback !== "function") return set(callback, delay, ...args);
  const delayMs = Number(delay) || 0;
  const run = () => {
    if (repeats) timer.due = elapsed() + delayMs;
    else window.clearTimeout(id);
    callback.apply(window, args);
  };
  const timer = { due: elapsed() + delayMs, delayMs, repeats, origin: callers(), run };
  const id: number = set(() => (isHolding && isSlow(timer)) || run(), delayMs);
  timers.set(id, timer);
  return id;
}

/** Turned off while a scenario runs, because its steps may wait for any timer. */
export function holdSlowTimers(holds: boolean): void {
  isHolding = holds;
}

export function forgetChains(): void {
  chains.clear();
}

/** The timers that `skipTimers` would fire, soonest first. */
export function shortTimers(skipsSlow: boolean): Timer[] {
  return [...timers.values()]
    .filter((timer) => !timer.repeats && timer.delayMs <= LONGEST_SKIPPED_DELAY_MS && (skipsSlow || !isSlow(timer)))
    .filter(({ origin }) => !endless.has(origin()))
    .sort((a, b) => a.due - b.due);
}

/** Fires these timers now, in order, and moves the clock on to match. */
export async function skipTimers(due: Timer[]): Promise<void> {
  for (const [origin, { delayMs }] of new Map(due.map((timer) => [timer.origin(), timer]))) {
    const { rounds, ms } = chains.get(origin) ?? { rounds: 0, ms: 0 };
    chains.set(origin, { rounds: rounds + 1, ms: ms + delayMs });
    if (rounds >= MOST_ROUNDS || ms >= LONGEST_CHAIN_MS) endless.add(origin);
  }
  await fire(due);
}

/** Fires the held timers. A page that is still not ready may be waiting for one of them. */
export function releaseTimers(overdueByMs: number): Promise<void> {
  return fire([...timers.values()].filter((timer) => isSlow(timer) && timer.due + overdueByMs <= elapsed()));
}

async function fire(due: Timer[]): Promise<void> {
  for (const timer of due) {
    if (![...timers.values()].includes(timer)) continue;
    // The extra millisecond keeps a debounce that rounds the time from finding itself early.
    skipTo(timer.due + 1);
    try {
      timer.run();
    } catch (error) {
      reportError(error);
    }
    await Promise.resolve();
  }
}
