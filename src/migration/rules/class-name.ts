import type { Edit, Violation } from "../rule.js";
import type { Sheet } from "../sheet.js";

export function className({ before, after, changed }: Edit<Sheet>): Violation[] {
  // Judge only new class names. A new rule for an existing class did not choose its name.
  const known = new Set(before && classesOf(before).map(({ name }) => name));
  return classesOf(after).flatMap(({ name, line }) => {
    if (known.has(name) || !changed.has(line) || /^\p{Ll}[\p{L}\d]*$/u.test(name)) return [];
    known.add(name);
    return [{ rule: "class-name", line, message: `The class .${name} is not camelCase. Name it .${camelCase(name)}.` }];
  });
}

function classesOf({ rules }: Sheet): { name: string; line: number }[] {
  return rules
    .flatMap(({ selectors }) => selectors)
    .flatMap(({ compounds, line }) => compounds.flatMap(({ classes }) => classes.map((name) => ({ name, line }))));
}

function camelCase(name: string): string {
  const words = name.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?[^\p{Lu}\p{P}\p{S}\s]+/gu) ?? [name];
  return words
    .map((word) => word.toLowerCase())
    .map((word, index) => (index === 0 ? word : word.charAt(0).toUpperCase() + word.slice(1)))
    .join("");
}
