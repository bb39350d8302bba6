// From all that was found, a small set of pages that shows the most of the change.
import { markOf } from "./marks.js";
import type { PageIndex } from "./page-index.js";
import type { Find } from "./search.js";
import { keyOfTarget, type Target } from "./targets.js";

/** Says that a comparison has shown the target there, which is more than that the page has its file and name. */
export const provenMarkOf = (target: Target) => markOf(`shown ${keyOfTarget(target)}`);

/** Where the index says that the targets are, with no look at all. */
export function findsInIndex({ spots }: PageIndex, targets: Target[]): Find[] {
  const all = [...spots.values()];
  const markFor = new Map(
    targets.map((target) => [
      target,
      all.some(({ marks }) => marks.has(provenMarkOf(target))) ? provenMarkOf(target) : markOf(keyOfTarget(target)),
    ]),
  );
  return all.flatMap(({ spot, marks }): Find[] => {
    const own = targets.filter((target) => marks.has(markFor.get(target)!));
    return own.length > 0 ? [{ spot, shows: new Map(own.map((target) => [target, target.parts])), how: "index" }] : [];
  });
}

/**
 * Takes the find that adds the most, again and again. Each that it gives shows only what those before it do not.
 * @param taken The paths of the pages that are in the run already, which cost nothing against `mostPages`.
 */
export function chooseFinds(finds: Find[], taken: ReadonlySet<string>, mostPages: number): Find[] {
  const [chosen, covered, paths] = [[] as Find[], new Set<unknown>(), new Set(taken)];
  for (;;) {
    const [best] = finds
      .filter(({ spot }) => paths.has(spot.path) || paths.size < mostPages)
      .map((find) => {
        const shows = new Map([...find.shows].filter(([, parts]) => parts.some((part) => !covered.has(part))));
        // A state costs loads of its own, and comes with all that its page shows at rest.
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
