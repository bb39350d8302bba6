// Looks declarations up in the stylesheets of an observation.
import { groupBy } from "../common/grouping.js";
import type { Declaration, Observation, Rule, Sheet } from "./observation.js";

export interface Served {
  rule: Rule;
  declaration: Declaration;
}

/** Emotion's hash covers a block's source map, so an edit renames every class of its file. The labels stay. */
const HASH_BEFORE_LABEL = /(?<=\.\w+-)([\da-z]{4,7}(?=-[A-Z])|(?=[a-z]*\d)[\da-z]{4,7}(?=-[a-z]))/g;

const indexes = new WeakMap<Sheet, Record<"byProperty" | "byFile", Map<string, Served[]>>>();

function indexOf(sheet: Sheet) {
  let index = indexes.get(sheet);
  if (!index) {
    const all = sheet.rules.flatMap((rule) => rule.declarations.map((declaration) => ({ rule, declaration })));
    const byProperty = groupBy(all, ({ declaration }) => declaration.property);
    indexes.set(sheet, (index = { byProperty, byFile: groupBy(all, ({ declaration }) => declaration.file) }));
  }
  return index;
}

export function servedFor({ sheets }: Observation, property: string): Served[] {
  return sheets.flatMap((sheet) => indexOf(sheet).byProperty.get(property) ?? []);
}

export function servedFrom({ sheets }: Observation, file: string): Served[] {
  return sheets.flatMap((sheet) => indexOf(sheet).byFile.get(file) ?? []);
}

/** Whether any rule of the page is known to come from a file of this kind. */
export function placesRulesIn({ sheets }: Observation, kind: RegExp): boolean {
  return sheets.some((sheet) => [...indexOf(sheet).byFile.keys()].some((file) => kind.test(file)));
}

/** Returns a test of whether a page has no declaration of a property under the same selectors and conditions. */
export function lacksTest(observation: Observation, property: string): (served: Served) => boolean {
  const keyOf = ({ rule, declaration: { value, important } }: Served) =>
    `${String(rule.selectors).replace(HASH_BEFORE_LABEL, "")} ${rule.conditions} ${value} ${important}`;
  const present = new Set(servedFor(observation, property).map(keyOf));
  return (served) => !present.has(keyOf(served));
}
