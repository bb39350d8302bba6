// Fingerprints of everything that a server delivers for some pages: their markup, scripts, stylesheets and source maps.
import { createHash } from "node:crypto";
import { digestOf } from "../common/digest.js";
import { steadyPartOf } from "./code-digest.js";
import { ownScripts, ownStylesheets } from "./page-scripts.js";
import { readCode, STYLESHEET_MAP } from "./served-code.js";

/** A fingerprint for each page, by its path, and for each file, by its address. */
export type ServedState = Map<string, string>;

export interface Followed {
  appUrl: string;
  readPages(paths: string[]): Promise<string[]>;
  pages: string[];
  /** Files that the pages load without naming them in their HTML, such as lazy chunks. */
  urls: string[];
}

/** A long number in an address is a time that only defeats caches. */
const keyOf = ({ href }: URL) => href.replace(/\d{8,}/g, "");

export const isPage = (key: string) => key.startsWith("/");

export async function readServedState(followed: Followed, signal: AbortSignal): Promise<ServedState> {
  const { appUrl, pages, urls } = followed;
  // The pages come first, because a server such as Next's compiles only when a page is requested.
  const documents = await followed.readPages(pages);
  const state: ServedState = new Map(pages.map((path, at) => [path, fingerprintOfPage(documents[at] ?? "")]));
  const named = documents.flatMap((html) => [...ownScripts(html, appUrl), ...ownStylesheets(html, appUrl)]);
  const files = new Map([...urls.map((url) => new URL(url)), ...named].map((url) => [keyOf(url), url]));

  async function read(key: string, url: URL): Promise<void> {
    const hash = createHash("sha256");
    let mapName: string | undefined;
    const status = await readCode(url, signal, (bytes) => {
      const text = bytes.toString("latin1");
      hash.update(steadyPartOf(text), "latin1");
      if (url.pathname.endsWith(".css")) mapName ??= STYLESHEET_MAP.exec(text)?.[1];
    });
    if (status === 200) state.set(key, hash.digest("hex"));
    // Two spellings of a style can compile to the same CSS. Only the source in the map then shows the rebuild.
    const map = mapName && URL.parse(mapName, url.href);
    if (map && map.origin === url.origin) await read(`${key} map`, map);
  }
  await Promise.all([...files].map(([key, url]) => read(key, url)));
  return state;
}

/**
 * The fingerprints that a file would have if the server delivered it unchanged, either as a page or as a plain file.
 */
export function fingerprintsOfFile(bytes: Buffer): string[] {
  const asFile = createHash("sha256").update(steadyPartOf(bytes.toString("latin1")), "latin1");
  return [asFile.digest("hex"), fingerprintOfPage(bytes.toString())];
}

/**
 * Fingerprints a page by its tags, classes, styles and words. The rest holds tokens, ids and times, which can differ on
 * every request.
 */
function fingerprintOfPage(html: string): string {
  const pieces = html.matchAll(
    /<script\b[^]*?<\/script>|<style\b[^>]*>([^]*?)<\/style>|<([\w-]+)([^>]*)>|<[^>]*>|([^<]+)/gi,
  );
  const kept = Array.from(pieces, ([, styles, tag, attributes, text]) =>
    tag ? tag + (attributes!.match(/\s(class|style)=("[^"]*"|'[^']*')/g) ?? "") : (styles ?? text?.replace(/\d/g, "")),
  );
  return digestOf(steadyPartOf(kept.join("")));
}
