/** @param hostname As a URL spells it, so with brackets around an IPv6 address. */
export const isLoopback = (hostname: string) =>
  /^((.+\.)?localhost\.?|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/.test(hostname);

/**
 * Whether an address belongs to the app and not to a third party. A dev server is on the app's host, on this machine,
 * or on an explicit port.
 */
export function isOwnCode(url: string, appUrl: string): boolean {
  const { protocol, hostname, port } = new URL(url);
  return /^https?:$/.test(protocol) && (port !== "" || hostname === new URL(appUrl).hostname || isLoopback(hostname));
}
