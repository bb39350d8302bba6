import { InvalidValue } from "./invalid-value.js";
import { quoted } from "./quoted.js";

export const HAS_SCHEME = /^[a-z][a-z\d+.-]*:\/\//i;
/** A host that gets `http://` if it is typed without a scheme: localhost, an IP address, or any host with a port. */
export const LOCAL_HOST = /^(localhost|\d+(\.\d+){3}|\[[\da-f:]+\]|([\w.-]+|\[[\da-f:]+\]):\d+)([/?#]|$)/i;

/** Parses an http or https address, whose scheme may have been left out. */
export function parseWebUrl(text: string): URL {
  const url = URL.parse(HAS_SCHEME.test(text) ? text : `${LOCAL_HOST.test(text) ? "http" : "https"}://${text}`);
  if (url?.username || url?.password) {
    throw new InvalidValue(
      "has a user name or password in it, which would end up in reports.",
      "Take them out, and set MB_VISUAL_USERNAME and MB_VISUAL_PASSWORD.",
    );
  }
  const mistyped = !HAS_SCHEME.test(text) && /^([/\\]|\d+$|https?(:|\/))/i.test(text);
  if (!url || mistyped || !/^https?:$/.test(url.protocol)) {
    throw new InvalidValue(
      `is ${quoted(text)}, which is not an http or https URL.`,
      "Write it like http://localhost:3000.",
    );
  }
  return url;
}

/** An app's address, with its sub-path and without a trailing slash. */
export function parseAppUrl(text: string): string {
  const url = parseWebUrl(text);
  if (url.search || url.hash) {
    throw new InvalidValue(
      "has a query or a hash, so it names a page and not the app.",
      `Give the app's own address, such as ${url.origin}, and the page as an argument.`,
    );
  }
  return url.origin + url.pathname.replace(/(?<!\/)\/+$/, "");
}

// The first segments of Metabase's routes. They are listed here because the app's address is needed before an adapter
// is chosen.
const FIRST_SEGMENTS = new Set(
  `account admin archive auth auto browse collection dashboard data-studio document embed explore metabot metric model
  monitor public question reference search setup table trash`.split(/\s+/),
);

/**
 * Works out the app's address from pasted page URLs. In Metabase, whatever comes before a known route is its sub-path.
 */
export function appUrlOf(pages: readonly URL[], mayBeMetabase: boolean): string | undefined {
  const origin = pages[0]?.origin;
  if (origin === undefined || !mayBeMetabase) return origin;
  const subPaths = pages
    .filter((page) => page.origin === origin)
    .flatMap((page) => {
      const segments = page.pathname.split("/").filter(Boolean);
      const route = segments.findIndex((segment) => FIRST_SEGMENTS.has(segment));
      return route === -1 ? [] : [segments.slice(0, route)];
    });
  const [shortest = []] = subPaths.sort((a, b) => a.length - b.length);
  return [origin, ...shortest].join("/");
}
