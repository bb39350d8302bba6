import type { PageTarget, Settings } from "./settings.js";

/**
 * A shard's pages, in the order given. Pages are sorted by path and dealt out in turn, so every job makes the same
 * split.
 */
export function pagesOfShard(pages: PageTarget[], shard: Settings["shard"]): PageTarget[] {
  if (!shard) return pages;
  const paths = pages.map((page) => page.path).sort();
  const dealt = new Set(paths.filter((_, position) => position % shard.total === shard.index - 1));
  return pages.filter((page) => dealt.has(page.path));
}
