// Finds a served declaration in its source file by its text, for when the source map cannot be trusted.
import { squeezed } from "../../common/css-words.js";
import { MARKUP } from "../../common/file-kinds.js";
import { groupBy } from "../../common/grouping.js";
import { once } from "../../common/once.js";
import { readStylesheet, styleBlocksOf } from "../../migration/written-styles.js";
import type { Wanted } from "./declaration-line.js";

/** The classes, tags, pseudo-classes and query terms of a rule, without Vue's scope or a module's hash. */
const wordsOf = (context: string) =>
  context.replace(/\[data-v-\w+\]|\\|:(deep|global|slotted)/g, "").match(/[.#:@]?[a-z][\w-]*/gi) ?? [];

/** Returns the line of a declaration, or undefined if the file has none that agrees, or several. */
export function lineFinder(file: string, text: string): (wanted: Wanted) => number | undefined {
  const byProperty = once(() => {
    const styles = readStylesheet(MARKUP.test(file) ? styleBlocksOf(text).styles : text);
    return groupBy(styles?.declarations ?? [], ({ property }) => property);
  });
  return ({ property, value, context }) => {
    const served = wordsOf(context);
    const isServed = (word: string) =>
      served.some(
        (one) => one === word || (word.startsWith(".") && new RegExp(`(^\\.|_)${word.slice(1)}(_|$)`).test(one)),
      );
    const scored = (byProperty().get(property) ?? []).flatMap((one) => {
      // Compare by words, because Sass joins `&-title` to its parent's name, and mixins and layers vanish from the
      // output.
      const words = wordsOf(
        one.context.replace(/ > &(?=[-_])/g, "").replace(/@(layer|mixin|include|custom-\w+)[^>]*|\(--[\w-]+\)/g, ""),
      );
      if (!words.every(isServed) || (words.length === 0 && served.length > 0)) return [];
      const isEqual = squeezed(one.value).replace("!important", "") === squeezed(value);
      const isRewritten = one.isComputed || one.value.includes("(");
      return isEqual || isRewritten ? { line: one.line, score: 2 * words.length + Number(isEqual) } : [];
    });
    const [best, next] = scored.sort((a, b) => b.score - a.score);
    return best?.score === next?.score ? undefined : best?.line;
  };
}
