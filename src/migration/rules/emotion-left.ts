import { posix } from "node:path";
import type { FileChange } from "../../model/file-change.js";
import type { Finding } from "../../model/report.js";
import { refersTo, withoutScriptExtension } from "../refers-to.js";
import type { Repository } from "../repository.js";
import type { Edit, Violation } from "../rule.js";
import { type Import, isMantine, isScript, parseScript, type Script } from "../script.js";
import { isCssModule } from "../sheet.js";

const RULE = "emotion-left";

/** An Emotion import that is new, or that outlives its file's migration. */
export function emotionLeft({ before, after, changed }: Edit<Script>): Violation[] {
  const migrating = before && isBeingMigrated(before, after);
  return after.imports.filter(isEmotion).flatMap(({ source, line }) => {
    const isNew = !before?.imports.some((old) => old.source === source) && changed.has(line);
    if (!isNew && !migrating) return [];
    const problem = isNew ? "adds an import of" : "is being migrated, but still imports";
    return [{ rule: RULE, line, message: `This file ${problem} ${source}. Use Mantine or a CSS module.` }];
  });
}

/** A styled file that lost its last importer, and any import of one that was deleted. */
export async function styledFilesLeft(changes: readonly FileChange[], repository: Repository): Promise<Finding[]> {
  const findings: Finding[] = [];
  const present = new Set(
    changes.filter(({ after }) => after !== null).map(({ path }) => withoutScriptExtension(path)),
  );
  // An import still resolves when only the extension changed.
  const deleted = changes
    .filter(({ path, status }) => status === "deleted" && isStyled(path) && !present.has(withoutScriptExtension(path)))
    .map(({ path }) => path);
  const dropped = await droppedStyledFiles(changes, repository);
  const importersOf = await findImporters([...deleted, ...dropped], repository);
  for (const path of deleted) {
    for (const { file, line } of importersOf(path)) {
      const message = `This imports ${posix.basename(path)}, which was deleted.`;
      if (line !== null) findings.push({ rule: RULE, file, line, advice: false, message });
    }
  }
  for (const file of dropped) {
    if (importersOf(file).length > 0) continue;
    findings.push({ rule: RULE, file, line: 1, advice: false, message: "Nothing imports this file now. Delete it." });
  }
  return findings;
}

function isEmotion({ source }: Import): boolean {
  return /^@emotion\/(styled|react)($|\/)/.test(source);
}

function isStyled(pathOrSource: string): boolean {
  return withoutScriptExtension(pathOrSource).endsWith(".styled");
}

/** Whether Emotion code was removed and Mantine or module code added. Either alone is an ordinary edit. */
function isBeingMigrated(before: Script, after: Script): boolean {
  const gains = (counts: (imported: Import) => boolean) => mentions(after, counts) - mentions(before, counts);
  return (
    gains((imported) => isEmotion(imported) || isStyled(imported.source)) < 0 &&
    gains((imported) => isMantine(imported) || isCssModule(imported.source)) > 0
  );
}

function mentions({ imports, nodes }: Script, counts: (imported: Import) => boolean): number {
  const names = new Set(imports.filter(counts).flatMap((imported) => imported.names));
  return nodes.filter((node) => (node.type === "Identifier" || node.type === "JSXIdentifier") && names.has(node.name))
    .length;
}

/** The styled files that a changed file imported, and imports no longer. */
async function droppedStyledFiles(changes: readonly FileChange[], repository: Repository): Promise<string[]> {
  const dropped = changes.flatMap(({ path, before, after }) => {
    if (!isScript(path) || !before?.includes(".styled")) return [];
    const kept = new Set(parseScript(after ?? "", path)?.imports.map(({ source }) => source));
    return (parseScript(before, path)?.imports ?? [])
      .filter(({ source }) => isStyled(source) && !kept.has(source))
      .map(({ source }) => ({ path, source }));
  });
  if (dropped.length === 0) return [];
  const styledFiles = (await repository.search(["@emotion/"])).filter(isStyled);
  return styledFiles.filter((file) => dropped.some(({ path, source }) => refersTo(path, source, file)));
}

/**
 * One search serves all targets, since each reads the whole repository. An importer's line is null for a file that
 * names the target but cannot be parsed, and so may or may not import it.
 */
async function findImporters(targets: string[], repository: Repository) {
  const nameOf = (target: string) => posix.basename(withoutScriptExtension(target));
  const suspects: { file: string; text: string; imports: Import[] | undefined }[] = [];
  for (const file of (await repository.search(targets.map(nameOf))).filter(isScript)) {
    const text = repository.read(file);
    if (text !== undefined) suspects.push({ file, text, imports: parseScript(text, file)?.imports });
  }
  return (target: string) =>
    suspects.flatMap(({ file, text, imports }) => {
      if (file === target || !text.includes(nameOf(target))) return [];
      const line = imports ? imports.find(({ source }) => refersTo(file, source, target))?.line : null;
      return line === undefined ? [] : [{ file, line }];
    });
}
