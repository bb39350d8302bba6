// Enough of the call stack to tell the users of one helper function apart.
const CALLERS = 4;

/**
 * Identifies the page code that is running now, by its call stack without our own frames. The text is empty if only
 * ours are on it.
 */
export function callers(): () => string {
  // Formatting a stack is slow and rarely needed, so it is done on demand.
  const here = new Error();
  let name: string | undefined;
  const framesOfPage = () => (here.stack ?? "").split("\n").filter((frame) => frame.includes("://"));
  return () => (name ??= framesOfPage().slice(0, CALLERS).join());
}
