// Enough of the call stack to tell the users of one helper function apart.
const CALLERS = 4;

/** Names the page's code that is running now. Our own frames are left out, and the name is empty if there are no others. */
export function callers(): () => string {
  // Putting a stack into words is slow, and most callers are never asked for.
  const here = new Error();
  let name: string | undefined;
  const framesOfPage = () => (here.stack ?? "").split("\n").filter((frame) => frame.includes("://"));
  return () => (name ??= framesOfPage().slice(0, CALLERS).join());
}
