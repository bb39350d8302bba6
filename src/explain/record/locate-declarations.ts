// Leads from a declaration in a served stylesheet back to its file and line.
import { FlattenMap, originalPositionFor, type TraceMap } from "@jridgewell/trace-mapping";
import type { FileChange } from "../../model/file-change.js";
import type { Side } from "../../model/sides.js";
import { declarationPattern, findDeclaration, type Found, type Wanted } from "./declaration-line.js";
import { createPathResolver, type PathResolver } from "./source-paths.js";

export interface Location {
  file: string;
  line: number;
}

/** `line` counts from 1 and `column` from 0, in the served text. */
export type Locator = (line: number, column: number, wanted: Wanted) => Location | undefined;

/** What is known of the repository while one side is live. */
export interface Sources {
  resolvePath: PathResolver;
  /** This side's text of each changed file. */
  changedTexts: Map<string, string>;
  /** Where changed files define a name, for the labels in Emotion's class names. */
  definitions: Map<string, (Location & { lines: string[] })[]>;
}

const DEFINITION = /^(?:export )?const (\w+)\b.*=\s*(?:styled|css)\b/;

export function readSources(root: string | undefined, changes: readonly FileChange[], side: Side): Sources {
  const changedTexts = new Map(changes.flatMap((change) => (change[side] ? [[change.path, change[side]]] : [])));
  const definitions: Sources["definitions"] = new Map();
  for (const [file, text] of changedTexts) {
    if (!text.includes("styled") && !text.includes("@emotion")) continue;
    const lines = text.split("\n");
    for (const [at, line] of lines.entries()) {
      const name = DEFINITION.exec(line)?.[1];
      if (name) definitions.set(name, [...(definitions.get(name) ?? []), { file, line: at + 1, lines }]);
    }
  }
  return { resolvePath: createPathResolver(root, changes), changedTexts, definitions };
}

export function createLocator(
  sheet: { text: string; map?: string; file?: string; urlPath?: string },
  sources: Sources,
): Locator {
  const map = parseMap(sheet.map);
  if (map) return mappedLocator(map, sources);
  const alike = [...sources.changedTexts].flatMap(([path, text]) => (text === sheet.text ? path : []));
  const servedAsIs =
    alike.length > 1 ? alike.filter((path) => `/${encodeURI(path)}`.endsWith(sheet.urlPath ?? "?")) : alike;
  const file = sheet.file ? sources.resolvePath(sheet.file) : servedAsIs.length === 1 ? servedAsIs[0] : undefined;
  return (line) => (file ? { file, line } : undefined);
}

function parseMap(json: string | undefined): TraceMap | undefined {
  try {
    return json ? new FlattenMap(json) : undefined;
  } catch {
    // A dev server answers an unknown path with its index page. The sheet is then one without a map.
    return undefined;
  }
}

function mappedLocator(map: TraceMap, sources: Sources): Locator {
  const contents = new Map(map.resolvedSources.map((source, at) => [source, map.sourcesContent?.[at]]));
  const split = new Map<string, string[]>();
  const isEmotion = map.resolvedSources.length === 1 && /\.[cm]?[jt]sx?$/.test(map.resolvedSources[0]!);

  return (line, column, wanted) => {
    // Emotion's map has one entry, whatever the text that it is attached to.
    const position = originalPositionFor(map, isEmotion ? { line: 1, column: 0 } : { line, column });
    const file = position.source === null ? undefined : sources.resolvePath(position.source);
    if (!file || position.source === null) return undefined;
    let lines = split.get(file);
    if (!lines) {
      lines = (contents.get(position.source) ?? sources.changedTexts.get(file) ?? "").split("\n");
      split.set(file, lines);
    }
    const mapped = { file, line: position.line };
    if (isEmotion) return inEmotionBlocks({ ...mapped, lines }, wanted, sources) ?? mapped;
    if (declarationPattern(wanted.property).test(lines[position.line - 1] ?? "")) return mapped;
    return { file, line: findDeclaration(lines, position.line, { ...wanted, context: "" })?.line ?? position.line };
  };
}

/** `styled(Other)` and mixins merge several blocks under one map, but the class name lists the labels of all. */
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
