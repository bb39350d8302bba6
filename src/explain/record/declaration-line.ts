// A source map often leads only to the start of a rule or of an Emotion block. This finds the declaration inside it.
import { camelCased, squeezed } from "../../common/css-words.js";

/** Where a declaration stands in a block, and how well its context agrees with the rule that it ended up in. */
export interface Found {
  line: number;
  fit: number;
}

export interface Wanted {
  property: string;
  value: string;
  /** The rule's selector and conditions. */
  context: string;
}

const LONGEST_BLOCK = 400;
const QUALIFIER = /::?[a-z-]{4,}|@media|@container/g;

const qualifiers = (text: string) => new Set(text.replaceAll("::", ":").match(QUALIFIER));

export function declarationPattern(property: string): RegExp {
  const name = property.replace(/[^\w-]/g, ".");
  return new RegExp(`(?<![\\w-])(?:${name}|${camelCased(name)})["']?\\s*:`);
}

/** Searches the top-level statement that holds line `start` (from 1), from that line on. */
export function findDeclaration(lines: readonly string[], start: number, wanted: Wanted): Found | undefined {
  const pattern = declarationPattern(wanted.property);
  const wantedQualifiers = qualifiers(wanted.context);
  const enclosing: { indent: number; text: string }[] = [];
  let best: Found | undefined;
  for (let line = start; line <= Math.min(lines.length, start + LONGEST_BLOCK); line++) {
    const text = lines[line - 1]!;
    if (line > start && /^(export|const|let|function)\b/.test(text)) break;
    const indent = text.search(/\S/);
    if (indent < 0) continue;
    while ((enclosing.at(-1)?.indent ?? -1) >= indent) enclosing.pop();
    if (text.trimEnd().endsWith("{") || /\{.*:.*\}/.test(text)) enclosing.push({ indent, text: text.split("{")[0]! });
    if (pattern.test(text)) {
      const own = qualifiers(enclosing.map((opener) => opener.text).join(" "));
      const mismatches = [...own, ...wantedQualifiers].filter((q) => own.has(q) !== wantedQualifiers.has(q)).length;
      const literal = squeezed(text).includes(`:${squeezed(wanted.value)}`);
      const computed = text.includes("${") || !text.includes(";");
      const fit = (literal ? 3 : computed ? 1 : -2) - 2 * mismatches;
      if (!best || fit > best.fit) best = { line, fit };
    }
    if (line > start && /^[}`)].*;\s*$|^}\s*$/.test(text)) break;
  }
  return best;
}
