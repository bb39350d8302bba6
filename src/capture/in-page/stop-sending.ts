// Runs in the page by itself, and can use nothing outside its one function.

/** Closes the ways to a server that the browser lets nobody intercept. */
export function stopSending(): void {
  WebSocket.prototype.send = () => {};
  navigator.sendBeacon = () => true;
  window.open = () => null;
  // A request that is kept alive can outlast the page, and with it the interception.
  const { fetch } = window;
  window.fetch = (resource, options) => fetch(resource, { ...options, keepalive: false });
}
