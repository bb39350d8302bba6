// Chooses a small set of the pages found that shows as much of the change as possible.
import { markOf } from "./marks.js";
import type { PageIndex } from "./page-index.js";
import type { Find } from "./search.js";
import { keyOfTarget, type Target } from "./targets.js";

/**
 * A mark that says a comparison has shown the target on a page. That is stronger than finding its file and name there.
 */
export const provenMarkOf = (target: Target) => markOf(`shown ${keyOfTarget(target)}`);

/** A mark in a Storybook's index. It says that a story showed the target after a search of the app did not. */
export const storyOnlyMarkOf = (target: Target) => markOf(`only in a story ${keyOfTarget(target)}`);

export function shownOnlyInStories({ spots }: PageIndex, targets: Target[]): Target[] {
  return targets.filter((target) => [...spots.values()].some(({ marks }) => marks.has(storyOnlyMarkOf(target))));
}

/**
 * Looks the targets up in the index, without loading any page.
 * @param mustBeProven Whether to leave out a page that no comparison has shown the target on.
 */
export function findsInIndex({ spots }: PageIndex, targets: Target[], mustBeProven = false): Find[] {
  const all = [...spots.values()];
  const markFor = new Map(
    targets.map((target) => [
      target,
      mustBeProven || all.some(({ marks }) => marks.has(provenMarkOf(target)))
        ? provenMarkOf(target)
        : markOf(keyOfTarget(target)),
    ]),
  );
  return all.flatMap(({ spot, marks }): Find[] => {
    const own = targets.filter((target) => marks.has(markFor.get(target)!));
    return own.length > 0 ? [{ spot, shows: new Map(own.map((target) => [target, target.parts])), how: "index" }] : [];
  });
}

/**
 * Repeatedly picks the find that shows the most that is still missing. Each result lists only the targets that it adds.
 * @param taken The paths of pages that are already in the run. They do not count towards `mostPages`.
 */
export function chooseFinds(finds: Find[], taken: ReadonlySet<string>, mostPages: number): Find[] {
  const [chosen, covered, paths] = [[] as Find[], new Set<unknown>(), new Set(taken)];
  for (;;) {
    const [best] = finds
      .filter(({ spot }) => paths.has(spot.path) || paths.size < mostPages)
      .map((find) => {
        const shows = new Map([...find.shows].filter(([, parts]) => parts.some((part) => !covered.has(part))));
        // A state costs extra loads, but also includes everything that its page shows at rest.
        return { ...find, shows, worth: shows.size / (1 + find.spot.clicks.length) };
      })
      .filter(({ worth }) => worth > 0)
      .sort((a, b) => b.worth - a.worth);
    if (!best) return chosen;
    chosen.push(best);
    paths.add(best.spot.path);
    for (const part of [...best.shows.values()].flat()) covered.add(part);
  }
}
