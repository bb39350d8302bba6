// Finds a declaration's line in the diff, for when no source map leads to it.
import { squeezed } from "../../common/css-words.js";
import type { Applied } from "../cascade/cascade.js";
import { declarationPattern } from "../record/declaration-line.js";
import { editedFile, editedLines } from "./edits.js";
import { isConstant, type Place, propPatterns, type SideContext } from "./jsx-location.js";

interface Candidate {
  file: string;
  line: number;
  /** What follows the property or prop on that line. */
  written: string;
}

const LONGEST_BLOCK = 60;

function candidatesFor(patterns: RegExp[], { changes, side }: SideContext): Candidate[] {
  return [...editedLines(changes, side)].flatMap(({ file, line, text }) => {
    const found = patterns.map((pattern) => pattern.exec(text)).find(Boolean);
    return found ? { file, line, written: text.slice(found.index + found[0].length) } : [];
  });
}

/** The one candidate with the highest score. A tie would be a guess. */
function bestOf<T>(candidates: T[], scoreOf: (candidate: T) => number): T | undefined {
  const [best, next] = candidates.map((one) => ({ one, score: scoreOf(one) })).sort((a, b) => b.score - a.score);
  return best && best.score !== next?.score ? best.one : undefined;
}

const placeAt = ({ file, line }: Omit<Candidate, "written">, constant: boolean): Place => ({
  file,
  line,
  edited: true,
  constant,
});

/** Finds the edited line that spells out this declaration, or else one that computes a value for its property. */
export function locateInDiff(
  { declaration, rule, selector = "", node }: Applied,
  context: SideContext,
): Place | undefined {
  const wanted = squeezed(declaration.value);
  const candidates = candidatesFor([declarationPattern(declaration.property)], context);
  const literal = candidates.filter(({ written }) => {
    const text = squeezed(written);
    // An object style gives pixels as a bare number.
    const spelling = [wanted, wanted.replace(/^(-?[\d.]+)px$/, "$1")].find((one) => text.startsWith(one));
    return spelling !== undefined && /^($|[;,}!])/.test(text.slice(spelling.length));
  });
  // If several lines match, prefer the one near the rule's other declarations and under the rule's name.
  const company = (rule?.declarations ?? []).map(({ property, value }) => squeezed(`${property}:${value}`));
  const names = [
    ...(selector.match(/[a-z][a-z\d]{2,}/gi) ?? []),
    ...node.sites.flatMap(({ owner, styled }) => [owner ?? [], styled ?? []].flat()),
  ];
  const best = bestOf(
    literal.length > 0 ? literal : candidates.filter(({ written }) => /\$\{|\$\w|theme\(/.test(written)),
    (one) => {
      const block = squeezed(blockAround(one, context));
      return [...company, ...names.map(squeezed)].filter(
        (text) => block.includes(text) || squeezed(one.file).includes(text),
      ).length;
    },
  );
  return best && placeAt(best, true);
}

/** The lines of the block around a line, found by indentation. */
function blockAround({ file, line }: Candidate, { changes, side }: SideContext): string {
  const { lines } = editedFile(changes, file, side)!;
  const isOuter = (text: string) => text.trim() !== "" && text.search(/\S/) < lines[line - 1]!.search(/\S/);
  const [above, below] = [
    lines.slice(Math.max(0, line - LONGEST_BLOCK), line),
    lines.slice(line, line + LONGEST_BLOCK),
  ];
  return [...above.slice(above.findLastIndex(isOuter)), ...below.slice(0, Math.max(0, below.findIndex(isOuter)))].join(
    "",
  );
}

/**
 * Finds the edited style prop, or key of a `style` prop, behind an inline declaration. Used if React gives no line
 * numbers.
 */
export function locatePropInDiff(
  { declaration: { property, value }, node }: Applied,
  context: SideContext,
): Place | undefined {
  const words = value.match(/[\d.]+|[a-z]+|#\w+/gi) ?? [];
  const inPixels = /^calc\(([\d.]+)rem/.exec(value)?.[1];
  const spellings = [...words, ...(inPixels ? [String(Number(inPixels) * 16)] : [])];
  const candidates = candidatesFor([...propPatterns(property), declarationPattern(property)], context).filter(
    ({ written }) =>
      /^\s*\{?\s*["']?([\w.#]+)/
        .exec(written)?.[1]
        ?.match(/[\d.]+|#\w+|[a-z]+/i)
        ?.some((word) => spellings.includes(word)),
  );
  const best = bestOf(candidates, ({ file }) => Number(isFileOf(node, file, context)));
  return best && placeAt(best, isConstant(best.written));
}

/** The edited line that gave the element this class, as when one utility class is swapped for another. */
export function locateClassInDiff(name: string, node: Applied["node"], context: SideContext): Place | undefined {
  const tokensOf = (text: string) => text.split(/[\s"'`{}]+/);
  const classes = tokensOf(node.attributes?.class ?? "");
  const candidates = [...editedLines(context.changes, context.side)].filter(({ text }) =>
    tokensOf(text).includes(name),
  );
  const best = bestOf(candidates, ({ file, text }) => {
    const own = tokensOf(text);
    return 2 * classes.filter((one) => own.includes(one)).length + Number(isFileOf(node, file, context));
  });
  return best && placeAt(best, true);
}

function isFileOf({ sites }: Applied["node"], file: string, { changes, side }: SideContext): boolean {
  const defines = (owner: string) => new RegExp(`(function|const|class) ${owner}\\b|/${owner}\\.`);
  const text = `/${file} ${changes.find(({ path }) => path === file)?.[side]}`;
  return sites.some(({ owner }) => owner !== undefined && /^\w+$/.test(owner) && defines(owner).test(text));
}
