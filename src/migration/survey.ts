// Does all of the checklist's searches of the working tree. A run calls this before it sets the work aside.
import { posix } from "node:path";
import type { FileChange } from "../model/file-change.js";
import type { Finding } from "../model/report.js";
import { onSides, type Sides } from "../model/sides.js";
import { declaredInScript } from "./declarations.js";
import { type CustomMedia, customMediaIn } from "./ledger/media.js";
import { type Premises, readPremises } from "./premises.js";
import { type SourceTree, sourceTree } from "./reading/source-tree.js";
import type { Repository } from "./repository.js";
import { styledFilesLeft } from "./rules/emotion-left.js";
import { definedTokens, tokenUses } from "./rules/undefined-token.js";
import { changedLines } from "./changed-lines.js";
import { isScript } from "./script.js";
import { isCssModule } from "./sheet.js";

export interface Survey {
  premises: Premises;
  trees: Sides<SourceTree>;
  /** Styled files that nothing imports, and imports of deleted ones. */
  leftovers: Finding[];
  customMedia: CustomMedia;
  /** The changed scripts, and those that import a changed CSS module. */
  scripts: string[];
  /** Of the colour tokens that the change uses, those that the checkout defines. */
  definedTokens: ReadonlySet<string>;
}

export const sourcesOf = (changes: FileChange[]) => changes.filter(({ path }) => isScript(path) || isCssModule(path));

export async function surveyRepository(changes: FileChange[], repository: Repository): Promise<Survey> {
  const trees = onSides((side) => sourceTree(repository, changes, side));
  const premises = await readPremises(changes, repository);
  const sources = premises.hasMantine ? sourcesOf(changes) : [];
  const present = sources.filter(({ after }) => after !== null);
  // A new module can only be imported by a file that changed.
  const oldModules = present.filter(({ path, status }) => isCssModule(path) && status === "modified");
  const hadEmotion = sources.some(({ before }) => before?.includes("styled"));
  const usedTokens = present.flatMap(({ path, before, after }) => {
    const [changed, script] = [changedLines(before ?? "", after!) ?? new Set<number>(), trees.after.scriptAt(path)];
    return tokenUses(after!, changed, script ? declaredInScript({ before: undefined, after: script, changed }) : []);
  });

  const [leftovers, importers, withCustomMedia, defined] = await Promise.all([
    styledFilesLeft(sources, repository),
    repository.search(oldModules.map(({ path }) => `/${posix.basename(path)}`)),
    repository.search(hadEmotion ? ["@custom-media"] : [], ["*.css"]),
    definedTokens(premises.isMetabase ? usedTokens.map(({ name }) => name) : [], repository),
  ]);
  return {
    premises,
    trees,
    leftovers,
    customMedia: new Map(withCustomMedia.flatMap((path) => customMediaIn(repository.read(path) ?? ""))),
    scripts: [...new Set([...present.map(({ path }) => path), ...importers])].filter(isScript),
    definedTokens: defined,
  };
}
