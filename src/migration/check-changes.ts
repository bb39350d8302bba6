import { setImmediate } from "node:timers/promises";
import type { FileChange } from "../model/file-change.js";
import type { Finding } from "../model/report.js";
import { changedLines } from "./changed-lines.js";
import { declaredInScript, declaredInSheet } from "./declarations.js";
import { type EditedFile, followMoves } from "./follow-moves.js";
import type { Edit, Violation } from "./rule.js";
import { cascade } from "./rules/cascade.js";
import { className } from "./rules/class-name.js";
import { emotionLeft, type Repository, styledFilesLeft } from "./rules/emotion-left.js";
import { importAlias } from "./rules/import-alias.js";
import { inlineStyle } from "./rules/inline-style.js";
import { legacyUtility } from "./rules/legacy-utility.js";
import { offToken } from "./rules/off-token.js";
import { rawColor } from "./rules/raw-color.js";
import { styleProp } from "./rules/style-prop.js";
import { isScript, parseScript } from "./script.js";
import { isCssModule, parseSheet } from "./sheet.js";
import { readTokens, type Tokens } from "./tokens.js";

const NOT_SHIPPED = /\.(spec|test|stories)\.\w+$|(^|\/)(__tests__|__mocks__|__support__|node_modules)\//;

const sourcesOf = (changes: FileChange[]) => changes.filter(({ path }) => isScript(path) || isCssModule(path));

/** The rules of an Emotion migration that have to search the working tree. */
export function checkRepository(changes: FileChange[], repository: Repository): Promise<Finding[]> {
  return styledFilesLeft(sourcesOf(changes), repository);
}

/**
 * Checks the changed lines against the other rules. Findings come in order of file and line.
 * @param pageTokens The custom properties of the running page in the light theme, each resolved to px or a colour.
 * @param earlier The findings of `checkRepository`, to be sorted in.
 */
export async function checkChangedLines(
  changes: FileChange[],
  pageTokens: Record<string, string> | undefined,
  earlier: Finding[],
): Promise<Finding[]> {
  const sources = sourcesOf(changes);
  const added = new Set(sources.filter(({ status }) => status === "added").map(({ path }) => path));
  const findings = [...earlier];
  const tokens = readTokens(pageTokens ?? {});
  for (const file of followMoves(sources)) {
    if (NOT_SHIPPED.test(file.path) || file.before === file.after) continue;
    for (const violation of checkFile(file, tokens, added)) {
      findings.push({ advice: false, ...violation, file: file.path });
    }
    // Parsing is synchronous, and a long list of files must not hold up Ctrl-C.
    await setImmediate();
  }
  return findings.sort((a, b) => (a.file ?? "").localeCompare(b.file ?? "", "en") || (a.line ?? 0) - (b.line ?? 0));
}

function checkFile(file: EditedFile, tokens: Tokens, added: ReadonlySet<string>): Violation[] {
  if (isCssModule(file.path)) {
    return checkEdit(file, parseSheet, (edit) => {
      const declared = declaredInSheet(edit);
      return [className(edit), cascade(edit), styleProp(edit), rawColor(declared, tokens), offToken(declared, tokens)];
    });
  }
  return checkEdit(file, parseScript, (edit) => {
    const declared = declaredInScript(edit);
    return [
      emotionLeft(edit),
      importAlias(edit, added),
      inlineStyle(edit),
      legacyUtility(edit),
      rawColor(declared, tokens),
      offToken(declared, tokens),
    ];
  });
}

function checkEdit<Parsed>(
  file: EditedFile,
  parse: (text: string, path: string) => Parsed | undefined,
  rules: (edit: Edit<Parsed>) => Violation[][],
): Violation[] {
  const after = parse(file.after, file.path);
  if (!after) return notChecked("it could not be parsed");
  const changed = changedLines(file.before, file.after);
  if (!changed) return notChecked("too many of its lines changed");
  return rules({ path: file.path, before: parse(file.before, file.path), after, changed }).flat();
}

/** Silence would read as a pass. */
function notChecked(reason: string): Violation[] {
  return [{ rule: "not-checked", line: null, advice: true, message: `The checklist skipped this file: ${reason}.` }];
}
