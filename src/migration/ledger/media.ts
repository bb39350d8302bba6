// Media queries as ranges of width, so that `@media (min-width: 40em)` and `p={{ sm: … }}` can be compared.
import { toPixels } from "../tokens.js";

/** The checkout's `@custom-media`, such as `--breakpoint-min-sm`, each with its query. */
export type CustomMedia = ReadonlyMap<string, string>;

export interface WidthRange {
  least: number;
  most: number;
  /** Whatever else has to hold, such as `print`. */
  others: string[];
  /** It names a breakpoint that the checkout does not define. */
  isUnknown: boolean;
}

export function customMediaIn(css: string): [name: string, query: string][] {
  return Array.from(css.matchAll(/@custom-media\s+(--[\w-]+)\s+([^;]+);/g), ([, name, query]) => [name!, query!]);
}

export function rangeOf(queries: readonly string[], custom: CustomMedia): WidthRange {
  const range: WidthRange = { least: 0, most: Infinity, others: [], isUnknown: false };
  const terms = queries
    .map((query) => query.replace(/\((--[\w-]+)\)/g, (whole, name: string) => custom.get(name) ?? whole))
    .flatMap((query) => query.split(/\band\b/))
    .map((term) => term.replace(/\s/g, "").toLowerCase());
  for (const term of terms) {
    const [, bound, length = ""] = /^\((min-width:|max-width:|width[<>]=?)([\d.]+(?:px|r?em))\)$/.exec(term) ?? [];
    const px = toPixels(length.replace(/(?<=\d)em/, "rem"));
    if (px === undefined) {
      if (/--|\$/.test(term)) range.isUnknown = true;
      else if (!/^(only)?(screen|all)$/.test(term)) range.others.push(term);
    } else if (/min|>/.test(bound!)) range.least = Math.max(range.least, px);
    else range.most = Math.min(range.most, px);
  }
  return range;
}

/**
 * Picks one width from each range between breakpoints. The breakpoints themselves are skipped, since both ranges may
 * match there.
 */
export function widthsToTry(ranges: readonly WidthRange[]): number[] {
  const bounds = ranges.flatMap(({ least, most }) => [least, most]).filter((px) => px > 0 && px < Infinity);
  return bounds.length > 0 ? [...new Set(bounds.flatMap((px) => [px - 2, px + 2]))] : [1000];
}
