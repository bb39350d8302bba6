let requests = 0;

/** How many requests scripts have started. Playwright reports each request too, but with a delay. */
export const requestsSoFar = () => requests;

export function watchRequests(): void {
  const counted = <Call extends object>(call: Call) =>
    new Proxy(call, {
      apply(target, self, args) {
        requests++;
        return Reflect.apply(target as () => unknown, self, args);
      },
    });
  window.fetch = counted(window.fetch);
  XMLHttpRequest.prototype.send = counted(XMLHttpRequest.prototype.send);
}
