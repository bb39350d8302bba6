// How likely a page or a control is to lead to a target. A lower number is likelier.
import { componentOfFile } from "../common/component-name.js";
import { NEVER_SERVED } from "../common/file-kinds.js";
import type { Candidate } from "../model/search.js";
import type { Importers } from "./import-graph.js";
import { hasFile, type Marks } from "./marks.js";
import type { Target } from "./targets.js";

/** A target, with its importers. */
export interface Lead {
  target: Target;
  importers: Importers;
  /** The distances of the importers, by component name in lower case. */
  byName: ReadonlyMap<string, number>;
  /** The words in its own path and in the names of its near importers. */
  words: ReadonlySet<string>;
}

/** The distance given to a page about which nothing is known. */
export const UNRELATED = 8;

export function wordsIn(text: string): string[] {
  const words = text.match(/[A-Z]?[a-z]{3,}/g) ?? [];
  return words.map((word) => word.toLowerCase().replace(/s$/, ""));
}

export function leadOf(target: Target, importers: Importers): Lead {
  const farthestFirst = [...importers].toReversed();
  const near = farthestFirst.flatMap(([file, distance]) =>
    distance <= 2 && importers.size < 200 ? componentOfFile(file) : [],
  );
  return {
    target,
    importers,
    byName: new Map(farthestFirst.map(([file, distance]) => [componentOfFile(file).toLowerCase(), distance])),
    words: new Set(wordsIn([target.file, target.name, ...near].join(" "))),
  };
}

/** Returns undefined for a page that cannot show the target. */
export function distanceOfPage(
  { path, names = [], file }: Candidate,
  { importers, byName, words }: Lead,
): number | undefined {
  if (file) return [...importers].find(([one]) => `/${one}`.endsWith(file.replace(/^(\.\.?\/)*/, "/")))?.[1];
  // A lower-case name is a kind of content, such as "funnel". Match the components whose names start with it.
  const distances = names.flatMap((name) =>
    /^[a-z]/.test(name)
      ? [...byName].flatMap(([one, distance]) => (one.startsWith(name) ? distance : []))
      : (byName.get(name.toLowerCase()) ?? []),
  );
  const own = wordsIn(path);
  const shared = own.filter((word) => words.has(word)).length;
  // Of two pages that are equally near, the one with the plainer address shows more at rest.
  return Math.min(UNRELATED, ...distances) - 1.5 * shared + 0.3 * (own.length - shared);
}

/**
 * The import distance from the target to the nearest file that a page renders. Returns undefined if the page renders no
 * importer.
 */
export function distanceOfMarks(marks: Marks, { importers }: Lead): number | undefined {
  return [...importers].find(([file]) => hasFile(marks, file))?.[1];
}

/** The components that import the target, and so may render it. */
export function renderersOf({ importers, target }: Lead): string[] {
  const own = componentOfFile(target.file);
  const others = [...importers].filter(
    ([file]) =>
      !NEVER_SERVED.test(file) && (componentOfFile(file) !== own || (target.name !== own && file !== target.file)),
  );
  return [...new Set(others.flatMap(([file, distance]) => (distance === others[0]![1] ? componentOfFile(file) : [])))];
}
