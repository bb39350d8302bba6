import { counted } from "../common/text.js";
import { HAS_SCHEME, LOCAL_HOST, parseWebUrl } from "./app-url.js";
import { InvalidValue } from "./invalid-value.js";
import { MAX_PAGE_LENGTH } from "./limits.js";
import { quoted } from "./quoted.js";

/** A path in the app, or a whole URL that has not yet been checked against the app's address. */
export type PageAddress = string | URL;

const INVISIBLE = /[\u200b\u200e\u200f\u2060\ufeff]/g;
const WITH_USER = /^[^/?#:]*:[^/?#]*@/;
const DOMAIN_THEN_PATH = /^[\w-]+(\.[\w-]+)*\.[a-z]{2,}\//i;

/** Reads a page as people type or paste it. */
export function parsePageAddress(typed: string): PageAddress {
  if (typed.length > MAX_PAGE_LENGTH) {
    throw new InvalidValue(`is longer than the limit of ${counted(MAX_PAGE_LENGTH, "character")}.`, "Shorten it.");
  }
  const text = typed.replace(INVISIBLE, "").trim();
  const refuse = (reason: string, fix: string) => new InvalidValue(`is ${quoted(text)}, ${reason}.`, fix);
  if (text === "") throw new InvalidValue("is empty.", "Give a path such as /dashboard/1, or / for the home page.");
  if (/^[a-z]:[\\/]/i.test(text)) {
    throw refuse("which is a file's path", "Git Bash rewrites arguments that start with a slash: write dashboard/1.");
  }
  if (/\p{Cc}|^[^?#]*\s|\s(\/|https?:)/u.test(text)) {
    throw refuse(
      "which has a space or a control character in it",
      "Give one page at a time, and write a space as %20.",
    );
  }
  if (HAS_SCHEME.test(text) || LOCAL_HOST.test(text) || WITH_USER.test(text) || /^[a-z]+:/i.test(text)) {
    return parseWebUrl(text);
  }
  if (DOMAIN_THEN_PATH.test(text)) {
    throw refuse("which could be a URL or a path", "Start it with https:// or with a slash.");
  }
  return normalPath(text);
}

/** One spelling for each page: a single leading slash, no dot segments, and escaped as a browser would. */
export function normalPath(path: string): string {
  const url = new URL(`http://localhost/${path}`);
  return url.pathname.replace(/^\/+/, "/") + url.search + url.hash;
}

/** The page's path in the app, or undefined if it is a URL that lies outside it. */
export function pathInApp(address: PageAddress, appUrl: string): string | undefined {
  if (typeof address === "string") return address;
  if (!`${address.origin}${address.pathname}/`.startsWith(`${appUrl}/`)) return undefined;
  return normalPath(address.href.slice(appUrl.length));
}
