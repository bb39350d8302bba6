// No compiler reports a custom property that is not defined. The colour is just missing on the page.
import { distinct } from "../../common/grouping.js";
import type { Declared } from "../declarations.js";
import { colourNamed } from "../reading/helpers.js";
import type { Repository } from "../repository.js";
import type { Violation } from "../rule.js";

export interface TokenUse {
  /** Without `--mb-color-`. */
  name: string;
  line: number;
}

const PREFIX = "--mb-color-";
/** A use with a fallback, or with a name that a script completes, is left out. */
const USE = /var\(\s*--mb-color-([\w-]+)\s*\)/g;
/** Metabase makes its custom properties from the keys of its palettes. */
const PALETTE_FILES = [
  ...["color", "colour", "theme", "palette", "token"].flatMap((word) => [
    `:(icase)*${word}*.[jt]s`,
    `:(icase)*${word}*.json`,
  ]),
  ":!*.spec.*",
];

/** The colour tokens that changed lines use, by name in a Metabase style prop or as a custom property. */
export function tokenUses(text: string, changed: ReadonlySet<number>, declared: readonly Declared[]): TokenUse[] {
  const written = Array.from(text.matchAll(USE), ({ 1: name, index }) => ({
    name: name!,
    line: text.slice(0, index).split("\n").length,
  }));
  const props = /from ["']metabase\/ui/.test(text) ? declared.filter(({ prop }) => prop === "c" || prop === "bg") : [];
  const named = props.flatMap(({ value, line }) =>
    value.type === "word" && colourNamed(value.value) !== value.value && value.value !== "dimmed"
      ? { name: value.value, line }
      : [],
  );
  return [...written.filter(({ line }) => changed.has(line)), ...named];
}

/** Returns those of the names that the checkout defines. */
export async function definedTokens(names: string[], repository: Repository): Promise<Set<string>> {
  const spellings = (name: string) => [`${PREFIX}${name}:`, `"${PREFIX}${name}"`, `'${PREFIX}${name}'`];
  const keys = (name: string) => [`"${name}"`, `'${name}'`, ` ${name}:`];
  const wanted = distinct(names);
  const [withProperty, palettes] = await Promise.all([
    repository.search(wanted.flatMap(spellings)),
    repository.search(wanted.flatMap(keys), PALETTE_FILES),
  ]);
  const isIn = (files: string[], texts: string[]) =>
    files.some((file) => texts.some((text) => repository.read(file)?.includes(text)));
  return new Set(wanted.filter((name) => isIn(palettes, keys(name)) || isIn(withProperty, spellings(name))));
}

export function undefinedTokens(uses: readonly TokenUse[], isDefined: (name: string) => boolean): Violation[] {
  return uses
    .filter(({ name }) => !isDefined(name))
    .map(({ name, line }) => ({
      rule: "undefined-token",
      line,
      message: `Nothing in the checkout defines ${PREFIX}${name}. It may have been renamed.`,
    }));
}
