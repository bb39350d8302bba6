/** Stops waiting for `work` when the signal aborts. The work itself goes on, so use this only where that is harmless. */
export function abortable<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const stop = () => reject(signal.reason);
    if (signal.aborted) stop();
    signal.addEventListener("abort", stop, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", stop));
  });
}

/** The result of `work`, or undefined once `ms` have passed. */
export async function within<T>(ms: number, work: Promise<T>): Promise<T | undefined> {
  let timer: NodeJS.Timeout | undefined;
  try {
    return await Promise.race([
      work,
      new Promise<undefined>((resolve) => (timer = setTimeout(resolve, ms, undefined))),
    ]);
  } finally {
    clearTimeout(timer);
  }
}

/** For work that is started now and awaited later, or never: an early failure must not count as unhandled. */
export function inBackground<T>(work: Promise<T>): Promise<T> {
  work.catch(() => {});
  return work;
}

/**
 * Like `Promise.all`, but it rejects only after every task has ended, so that none is still writing during clean-up.
 */
export async function allEnded<const T extends readonly unknown[]>(work: T) {
  await Promise.allSettled(work);
  return Promise.all(work);
}

/** A time limit that also ends with the run. */
export function limitOf(timeoutMs: number, signal?: AbortSignal): AbortSignal {
  const limit = new AbortController();
  // Node 20 can collect an AbortSignal.timeout that only AbortSignal.any holds, and then it never fires.
  setTimeout(() => limit.abort(new DOMException("Timed out", "TimeoutError")), timeoutMs).unref();
  return signal ? AbortSignal.any([limit.signal, signal]) : limit.signal;
}
