// Runs in the page by itself, and can use nothing outside its one function.
import type { HotChannel } from "../../model/hot-channel.js";

/**
 * Gives the dev server's client a socket that never opens, so that the page hears of no later build. A refused socket
 * would not do: the client would log errors and retry for ever.
 */
export function cutHotChannel(channel: HotChannel): void {
  const isChannel = (address: string | URL, protocols: string | string[] = []) => {
    if ("protocol" in channel) return [protocols].flat().includes(channel.protocol);
    const { port, pathname } = new URL(address, location.href);
    return port === channel.port && pathname === channel.path;
  };
  window.WebSocket = new Proxy(WebSocket, {
    construct(target, args: ConstructorParameters<typeof WebSocket>, subclass) {
      if (!isChannel(...args)) return Reflect.construct(target, args, subclass);
      const { CONNECTING, OPEN, CLOSING, CLOSED } = target;
      const idle = { CONNECTING, OPEN, CLOSING, CLOSED, readyState: CONNECTING, send() {}, close() {} };
      return Object.assign(new EventTarget(), idle);
    },
  });
}
