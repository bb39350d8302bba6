// Parses selectors as the browser serialises them: without comments, and with single spaces.

/** Blanks out whatever stands in brackets or parentheses, and escaped characters, so that positions stay as they are. */
function topLevelOf(selector: string): string {
  let flat = selector.replace(/\\[\da-f]{1,6} ?|\\.|"(\\.|[^"\\])*"/g, (text) => "_".repeat(text.length));
  for (let last = ""; last !== flat;) {
    [last, flat] = [flat, flat.replace(/\([^()[\]]*\)|\[[^()[\]]*\]/g, (text) => "%".repeat(text.length))];
  }
  return flat;
}

/** For each selector of a list, the classes that have to be somewhere in the document for it to match. */
export function classesNeededBy(selectors: string): string[][] {
  const names = (from: number, flat: string) =>
    [...flat.matchAll(/\.[\w-]+(?![\w\u0080-\uffff-])/g)]
      .map(({ 0: name, index }) => selectors.slice(from + index + 1, from + index + name.length))
      .filter((name) => !name.includes("\\"));
  return [...topLevelOf(selectors).matchAll(/[^,]+/g)].map(({ 0: flat, index }) => names(index, flat));
}

/** Finds the elements that a pseudo-class applies to, as selectors: ".card" for ":hover" in ".card:hover > a". */
export function bearersOf(selector: string, pseudoClass: RegExp): string[] {
  return [...selector.matchAll(pseudoClass)].map(({ 0: name, index }) => {
    const compound = compoundAt(selector.slice(0, index), /^[,)]/.test(selector.slice(index + name.length)));
    // What it says of another state holds only once that is forced.
    return compound === "" || /(?<!\\):(hover|focus)|::/.test(compound) ? "*" : compound;
  });
}

/**
 * The last compound selector of `start`. In ".a:not(:hover)" the pseudo-class has no compound of its own, and applies
 * to ".a".
 */
function compoundAt(start: string, endsItem: boolean): string {
  const flat = topLevelOf(start);
  const inList = endsItem ? /:(not|is|where)\(([^(]*, ?)?$/.exec(flat) : null;
  return inList ? compoundAt(start.slice(0, inList.index), false) : start.slice(flat.search(/[^\s>+~,(]*$/));
}
