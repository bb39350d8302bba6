import { unescape } from "node:querystring";
import { counted } from "../common/text.js";
import { UserError } from "../common/user-error.js";
import { distinctNamer, slugOf } from "./file-names.js";
import { MAX_PAGES } from "./limits.js";
import { normalPath } from "./page-address.js";
import type { Settings } from "./settings.js";

/**
 * Adds pages, given as paths in the app. All folders are named again, because a new page's name may collide with an old
 * one.
 */
export function withPages(settings: Settings, paths: string[]): Settings {
  const all = [...new Set([...settings.pages.map((page) => page.path), ...paths.map(normalPath)])];
  if (all.length > MAX_PAGES) {
    throw new UserError(
      `There are ${counted(all.length, "page")}, and a run takes at most ${counted(MAX_PAGES, "page")}, all shards together.`,
      "Split them into several runs.",
    );
  }
  const plans = new Map([...settings.describedPages, ...settings.pages].map((page) => [page.path, page]));
  const folderOf = distinctNamer(all, (path) => (path === "/" ? "home" : slugOf(unescape(path)) || "page"));
  const pages = all.map((path) => ({
    ...(plans.get(path) ?? { ...settings.pageRules, path, scenarios: [] }),
    folder: folderOf(path),
  }));
  return { ...settings, pages };
}

export const hasNamedPages = ({ pages, collection }: Settings) => pages.length > 0 || collection !== undefined;
