/** False for what a third party serves. A dev server is on the app's host, on this machine, or on a port of its own. */
export function isOwnCode(url: string, appUrl: string): boolean {
  const { protocol, hostname, port } = new URL(url);
  return (
    /^https?:$/.test(protocol) &&
    (port !== "" ||
      hostname === new URL(appUrl).hostname ||
      /^((.+\.)?localhost|127(\.\d+){3}|\[::1\])$/.test(hostname))
  );
}
