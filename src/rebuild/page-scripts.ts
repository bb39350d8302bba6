import { isOwnCode } from "../common/own-code.js";
import { STYLESHEET } from "../common/file-kinds.js";

/** Matches a comment, so that the tags inside it are skipped, or a tag whose quoted attributes may hold ">". */
const TAG = /<!--[^]*?-->|<(script|link|base)\s((?:[^>"']|"[^"]*"|'[^']*')*)>/gi;
/** A page may load its bundles from an inline module, as Storybook's does. */
const INLINE_IMPORT = /^\s*import ["']([./][^"'\n]*\.js)["'];?$/gm;
const ATTRIBUTE = /([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+))/g;

/** The scripts of a page that its own servers deliver, in page order. */
export function ownScripts(html: string, appUrl: string): URL[] {
  const imported = Array.from(html.matchAll(INLINE_IMPORT), ([, source]) => `<script src="${source}">`);
  return ownAddresses(html + imported.join(""), appUrl, "script", "src");
}

export function ownStylesheets(html: string, appUrl: string): URL[] {
  return ownAddresses(html, appUrl, "link", "href").filter(({ pathname }) => STYLESHEET.test(pathname));
}

function ownAddresses(html: string, appUrl: string, ofTag: string, inAttribute: string): URL[] {
  const tags = [...html.matchAll(TAG)];
  const valuesOf = (tag: string, attribute: string) =>
    tags
      .filter(([, name]) => name?.toLowerCase() === tag)
      .flatMap(([, , attributes = ""]) => [...attributes.matchAll(ATTRIBUTE)])
      .filter(([, name]) => name?.toLowerCase() === attribute)
      .map(([, , double, single, bare]) => (double ?? single ?? bare ?? "").replaceAll("&amp;", "&"));

  const page = appUrl.replace(/\/?$/, "/");
  const base = URL.parse(valuesOf("base", "href")[0] ?? "", page)?.href ?? page;
  return valuesOf(ofTag, inAttribute)
    .flatMap((source) => URL.parse(source, base) ?? [])
    .filter(({ href }) => isOwnCode(href, appUrl));
}
