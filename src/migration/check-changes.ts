import { setImmediate } from "node:timers/promises";
import { once } from "../common/once.js";
import type { FileChange } from "../model/file-change.js";
import type { Finding } from "../model/report.js";
import { changedLines } from "./changed-lines.js";
import { type Declared, declaredInScript, declaredInSheet } from "./declarations.js";
import { type EditedFile, followMoves } from "./follow-moves.js";
import { droppedDeclarations, filesRead } from "./ledger/ledger.js";
import { tagsOf } from "./ledger/pair-elements.js";
import { successionsIn } from "./ledger/successions.js";
import { holdsFor } from "./premises.js";
import { declarationsIn } from "./reading/css-module.js";
import { type Styling, stylingOfElement } from "./reading/styling.js";
import type { Edit, Violation } from "./rule.js";
import { cascade } from "./rules/cascade.js";
import { className } from "./rules/class-name.js";
import { emotionLeft } from "./rules/emotion-left.js";
import { importAlias } from "./rules/import-alias.js";
import { inlineStyle } from "./rules/inline-style.js";
import { legacyUtility } from "./rules/legacy-utility.js";
import { lostTags } from "./rules/lost-tag.js";
import { offToken } from "./rules/off-token.js";
import { overridingProps } from "./rules/overriding-prop.js";
import { rawColor } from "./rules/raw-color.js";
import { styleProp } from "./rules/style-prop.js";
import { tokenUses, undefinedTokens } from "./rules/undefined-token.js";
import { parseScript } from "./script.js";
import { isCssModule, parseSheet } from "./sheet.js";
import { sourcesOf, type Survey } from "./survey.js";
import { readTokens, type Tokens } from "./tokens.js";

const NOT_SHIPPED = /\.(spec|test|stories)\.\w+$|(^|\/)(__tests__|__mocks__|__support__|node_modules)\//;

export interface Checked {
  /** In order of file and line. */
  findings: Finding[];
  /** The files that the ledger accounts for. */
  filesRead: string[];
}

interface Context {
  tokens: Tokens;
  /** The paths of the files that this change adds. */
  added: ReadonlySet<string>;
  isDefined(token: string): boolean;
  wasUsed(token: string): boolean;
  /** Every element of the changed scripts, and of those that import a changed CSS module. */
  elements(): Styling[];
}

/**
 * Checks a change against the rules of an Emotion migration.
 * @param pageTokens The custom properties of the running page in the light theme, each resolved to px or a colour.
 */
export async function checkChanges(
  changes: FileChange[],
  survey: Survey,
  pageTokens: Record<string, string> = {},
): Promise<Checked> {
  const { premises, trees, customMedia } = survey;
  if (!premises.hasMantine) return { findings: [], filesRead: [] };
  const sources = sourcesOf(changes);
  const files = followMoves(sources).filter(({ path, before, after }) => !NOT_SHIPPED.test(path) && before !== after);
  const scripts = survey.scripts.filter((path) => !NOT_SHIPPED.test(path));
  const context: Context = {
    tokens: readTokens(pageTokens, premises.isMetabase),
    added: new Set(sources.filter(({ status }) => status === "added").map(({ path }) => path)),
    isDefined: (name) => survey.definedTokens.has(name) || `--mb-color-${name}` in pageTokens,
    wasUsed: (token) => sources.some(({ before }) => before?.includes(`${token})`)),
    elements: once(() =>
      scripts.flatMap((path) => tagsOf(trees.after, path).map(({ node }) => stylingOfElement(node, trees.after, path))),
    ),
  };

  const findings = [...survey.leftovers];
  const edited = new Map(files.map(({ path, before, after }) => [path, changedLines(before, after)]));
  for (const file of files) {
    const violations = checkFile(file, edited.get(file.path), context);
    findings.push(...violations.map((violation) => ({ advice: false, ...violation, file: file.path })));
    // Parsing is synchronous, and a long list of files must not hold up Ctrl-C.
    await setImmediate();
  }

  const successions = successionsIn(files, trees);
  // Skip an element that is still the same styled component. That is an edit, not a migration, and only a page shows
  // its effect.
  const migrated = successions.filter(({ before, after }) => after?.styled[0]?.name !== before.styled[0]!.name);
  const everyNew = once(() => [
    ...files.flatMap(({ path }) => (isCssModule(path) && declarationsIn(trees.after, path)) || []),
    ...context.elements().flatMap(({ declarations }) => declarations),
  ]);
  findings.push(
    ...droppedDeclarations(successions, { tokens: context.tokens, customMedia, everyNew }),
    ...lostTags(successions),
    ...overridingProps(context.elements(), ({ file, line }) => edited.get(file)?.has(line) ?? false),
  );
  const applying = findings
    .filter(({ rule }) => holdsFor(rule, premises))
    .sort((a, b) => (a.file ?? "").localeCompare(b.file ?? "", "en") || (a.line ?? 0) - (b.line ?? 0));
  return { findings: applying, filesRead: filesRead(migrated) };
}

function checkFile(file: EditedFile, changed: ReadonlySet<number> | undefined, context: Context): Violation[] {
  if (!changed) return notChecked("too many of its lines changed");
  const ofValues = (declared: Declared[]) => [
    rawColor(declared, context.tokens, context.wasUsed),
    offToken(declared, context.tokens),
    undefinedTokens(tokenUses(file.after, changed, declared).filter(isNewIn(file)), context.isDefined),
  ];
  const check = <Parsed>(
    parse: (text: string, path: string) => Parsed | undefined,
    rules: (edit: Edit<Parsed>) => Violation[][],
  ) => {
    const after = parse(file.after, file.path);
    if (!after) return notChecked("it could not be parsed");
    return rules({ path: file.path, before: parse(file.before, file.path), after, changed }).flat();
  };
  return isCssModule(file.path)
    ? check(parseSheet, (edit) => [
        className(edit),
        cascade(edit),
        styleProp(edit, context.elements()),
        ...ofValues(declaredInSheet(edit)),
      ])
    : check(parseScript, (edit) => [
        emotionLeft(edit),
        importAlias(edit, context.added),
        inlineStyle(edit),
        legacyUtility(edit),
        ...ofValues(declaredInScript(edit)),
      ]);
}

/** Do not blame the change for a token that the file already used. */
const isNewIn =
  ({ before }: EditedFile) =>
  ({ name }: { name: string }) =>
    !before.includes(`--mb-color-${name})`) && !before.includes(`"${name}"`);

/** Reports a file that could not be checked, because silence would look like a pass. */
function notChecked(reason: string): Violation[] {
  return [{ rule: "not-checked", line: null, advice: true, message: `The checklist skipped this file: ${reason}.` }];
}
