import { closest, distance } from "fastest-levenshtein";

/** The choice that was most likely meant, if any is near enough to be worth naming. */
export function nearest(word: string, choices: readonly string[]): string | undefined {
  const fold = (text: string) => text.toLowerCase().replace(/[\s_-]/g, "");
  const typed = fold(word.slice(0, 100));
  const folded = choices.map(fold);
  const best = closest(typed, folded);
  const near = distance(typed, best) <= Math.max(2, 0.4 * Math.max(typed.length, best.length));
  const meant = near
    ? best
    : folded.find((choice) => typed.length > 2 && (choice.includes(typed) || typed.includes(choice)));
  return meant === undefined ? undefined : choices[folded.indexOf(meant)];
}

/** A sentence that names the likely choice and lists them all. */
export function suggestChoice(word: string, choices: readonly string[]): string {
  const meant = nearest(word, choices);
  return `${meant ? `Did you mean "${meant}"? ` : ""}Use one of: ${choices.join(", ")}.`;
}
