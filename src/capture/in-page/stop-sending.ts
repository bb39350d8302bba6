// Runs in the page by itself, and can use nothing outside its one function.

/** Disables the APIs whose requests cannot be intercepted. */
export function stopSending(): void {
  WebSocket.prototype.send = () => {};
  navigator.sendBeacon = () => true;
  window.open = () => null;
  // A `keepalive` request can outlive the page, and would then escape interception.
  const { fetch } = window;
  window.fetch = (resource, options) => fetch(resource, { ...options, keepalive: false });
}
