// Leads from a declaration in a served stylesheet back to its file and line.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { FlattenMap, originalPositionFor, type TraceMap } from "@jridgewell/trace-mapping";
import { once } from "../../common/once.js";
import type { FileChange } from "../../model/file-change.js";
import type { Side } from "../../model/sides.js";
import { declarationPattern, findDeclaration, type Found, type Wanted } from "./declaration-line.js";
import { lineFinder } from "./find-in-stylesheet.js";
import { createPathResolver, type PathResolver } from "./source-paths.js";

export interface Location {
  file: string;
  line: number;
}

/** `line` counts from 1 and `column` from 0, in the served text. */
export type Locator = (line: number, column: number, wanted: Wanted) => Location | undefined;

/** What is known about the repository's files for the side that is being served. */
export interface Sources {
  resolvePath: PathResolver;
  /** This side's text of each changed file. */
  changedTexts: Map<string, string>;
  /** This side's text of any file. `embedded` is what a source map says it is, which may be a build step's output. */
  textOf(file: string, embedded?: string | null): string | undefined;
  /** Where changed files define a name, for the labels in Emotion's class names. */
  definitions: Map<string, (Location & { lines: string[] })[]>;
}

/** A line that a build step turns into other declarations: a mixin, or a property that it prefixes or splits. */
const GIVES_DECLARATIONS = /@(apply|include|mixin)\b|^\s*[\w-]+\s*:[^{]+;/;
const DEFINITION = /^(?:export )?const (\w+)\b.*=\s*(?:styled|css)\b/;

export function readSources(root: string | undefined, changes: readonly FileChange[], side: Side): Sources {
  const changedTexts = new Map(changes.flatMap((change) => (change[side] ? [[change.path, change[side]]] : [])));
  const definitions: Sources["definitions"] = new Map();
  for (const [file, text] of changedTexts) {
    if (!text.includes("styled") && !text.includes("@emotion")) continue;
    const lines = text.split("\n");
    for (const [index, line] of lines.entries()) {
      const name = DEFINITION.exec(line)?.[1];
      if (name) definitions.set(name, [...(definitions.get(name) ?? []), { file, line: index + 1, lines }]);
    }
  }
  const onDisk = (file: string) =>
    root && existsSync(join(root, file)) ? readFileSync(join(root, file), "utf8") : undefined;
  // If the change is unknown, as with a second instance, the checkout may not hold the code that is being served.
  const textOf: Sources["textOf"] = (file, embedded) =>
    changedTexts.get(file) ??
    (changes.length > 0 ? (onDisk(file) ?? embedded ?? undefined) : (embedded ?? onDisk(file)));
  return { resolvePath: createPathResolver(root, changes), changedTexts, textOf, definitions };
}

export function createLocator(
  sheet: { text: string; map?: string; file?: string; urlPath?: string },
  sources: Sources,
): Locator {
  const map = parseMap(sheet.map);
  if (map) return mappedLocator(map, sheet.text, sources);
  const alike = [...sources.changedTexts].flatMap(([path, text]) => (text === sheet.text ? path : []));
  const servedAsIs =
    alike.length > 1 ? alike.filter((path) => `/${encodeURI(path)}`.endsWith(sheet.urlPath ?? "?")) : alike;
  const file = sheet.file ? sources.resolvePath(sheet.file) : servedAsIs.length === 1 ? servedAsIs[0] : undefined;
  const text = file && sources.textOf(file);
  if (!file || text === undefined) return () => undefined;
  if (text === sheet.text) return (line) => ({ file, line });
  // A build step, such as Tailwind or Vue's compiler, has moved the lines.
  const find = lineFinder(file, text);
  return (_line, _column, wanted) => at(file, find(wanted));
}

const at = (file: string, line: number | undefined) => (line === undefined ? undefined : { file, line });

function parseMap(json: string | undefined): TraceMap | undefined {
  try {
    return json ? new FlattenMap(json) : undefined;
  } catch {
    // A dev server answers an unknown path with its index page. The sheet is then one without a map.
    return undefined;
  }
}

function mappedLocator(map: TraceMap, served: string, sources: Sources): Locator {
  const contents = new Map(map.resolvedSources.map((source, index) => [source, map.sourcesContent?.[index]]));
  const files = new Map<string, { lines: string[]; isAuthentic: boolean; find: ReturnType<typeof lineFinder> }>();
  const isEmotion = map.resolvedSources.length === 1 && /\.[cm]?[jt]sx?$/.test(map.resolvedSources[0]!);

  const servedLines = once(() => served.split("\n"));

  /** Lightning CSS maps only the line that opens a rule, so a declaration with no entry takes that of its rule. */
  function positionAt(line: number, column: number) {
    let position = originalPositionFor(map, { line, column });
    for (let above = line - 1; position.source === null && above > 0; above--) {
      const text = servedLines()[above - 1] ?? "}";
      if (text.includes("}")) break;
      position = originalPositionFor(map, { line: above, column: text.length });
    }
    return position;
  }

  return (line, column, wanted) => {
    // Emotion's map has one entry, whatever the text that it is attached to.
    const position = isEmotion ? positionAt(1, 0) : positionAt(line, column);
    const file = position.source === null ? undefined : sources.resolvePath(position.source);
    if (!file || position.source === null) return undefined;
    const embedded = contents.get(position.source);
    if (!files.has(file)) {
      const text = (isEmotion && embedded) || (sources.textOf(file, embedded) ?? "");
      files.set(file, {
        lines: text.split("\n"),
        isAuthentic: text === (embedded ?? text),
        find: lineFinder(file, text),
      });
    }
    const { lines, isAuthentic, find } = files.get(file)!;
    const mapped = { file, line: position.line };
    if (isEmotion) return inEmotionBlocks({ ...mapped, lines }, wanted, sources) ?? mapped;
    if (!isAuthentic) return at(file, find(wanted));
    const text = lines[position.line - 1] ?? "";
    if (declarationPattern(wanted.property).test(text) || GIVES_DECLARATIONS.test(text)) return mapped;
    // Some maps lead only to the start of the rule.
    const inRule = /[{,]\s*$/.test(text)
      ? findDeclaration(lines, position.line, { ...wanted, context: "" })
      : undefined;
    return at(file, inRule?.line ?? find(wanted));
  };
}

/**
 * `styled(Other)` and mixins merge several blocks under one source map. The class name has each block's label, so
 * search by those.
 */
function inEmotionBlocks(mapped: Location & { lines: string[] }, wanted: Wanted, sources: Sources) {
  const labels = /^\.([\w-]+)/.exec(wanted.context)?.[1]?.split("-").slice(2) ?? [];
  const blocks = [mapped];
  for (const label of labels.length > 1 ? labels.toReversed() : []) {
    const nearby = mapped.lines.findIndex((line) => DEFINITION.exec(line)?.[1] === label);
    const changed = sources.definitions.get(label) ?? [];
    if (nearby >= 0) blocks.push({ ...mapped, line: nearby + 1 });
    else if (changed.length === 1) blocks.push(changed[0]!);
  }
  let best: (Found & { file: string }) | undefined;
  for (const { file, line, lines } of blocks) {
    const found = findDeclaration(lines, line, wanted);
    if (found && found.fit > (best?.fit ?? -2)) best = { ...found, file };
  }
  return best && { file: best.file, line: best.line };
}
