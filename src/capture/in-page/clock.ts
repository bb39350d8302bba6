// A clock that starts at the same moment on both sides and keeps ticking: a frozen one leaves charts blank and
// debounced code waiting. Playwright's own clock cannot say which timers are pending, and takes over every animation frame.

export const realAnimationFrame = window.requestAnimationFrame.bind(window);
export const realNow = performance.now.bind(performance);
let skippedMs = 0;

export const elapsed = () => realNow() + skippedMs;

export function skipTo(time: number): void {
  skippedMs += Math.max(0, time - elapsed());
}

export function startClock(epochMs: number): void {
  const now = () => Math.floor(epochMs + elapsed());
  Date.now = now;
  Date.prototype.constructor = window.Date = new Proxy(Date, {
    construct: (target, args, subclass) => Reflect.construct(target, args.length > 0 ? args : [now()], subclass),
    apply: (target) => new target(now()).toString(),
  });
  performance.now = elapsed;
  window.requestAnimationFrame = (callback) => realAnimationFrame((time) => callback(time + skippedMs));
}
