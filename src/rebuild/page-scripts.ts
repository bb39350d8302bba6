import { isOwnCode } from "../common/own-code.js";

/** A comment, so that tags inside it are passed over, or a tag whose quoted attributes may hold ">". */
const TAG = /<!--[^]*?-->|<(script|base)\s((?:[^>"']|"[^"]*"|'[^']*')*)>/gi;
const ATTRIBUTE = /([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+))/g;

/** The scripts of a page that its own servers deliver, in page order. */
export function ownScripts(html: string, appUrl: string): URL[] {
  const tags = [...html.matchAll(TAG)];
  const valuesOf = (tag: string, attribute: string) =>
    tags
      .filter(([, name]) => name?.toLowerCase() === tag)
      .flatMap(([, , attributes = ""]) => [...attributes.matchAll(ATTRIBUTE)])
      .filter(([, name]) => name?.toLowerCase() === attribute)
      .map(([, , double, single, bare]) => (double ?? single ?? bare ?? "").replaceAll("&amp;", "&"));

  const page = appUrl.replace(/\/?$/, "/");
  const base = URL.parse(valuesOf("base", "href")[0] ?? "", page)?.href ?? page;
  return valuesOf("script", "src")
    .flatMap((source) => URL.parse(source, base) ?? [])
    .filter((script) => isOwnCode(script.href, appUrl));
}
