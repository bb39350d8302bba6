// Whether a page showed what a changed file describes. Being in the bundle is not enough.
import { SCRIPT, STYLESHEET } from "../common/file-kinds.js";
import type { FileChange } from "../model/file-change.js";
import { conditionsHold, selectorsFor } from "./cascade/cascade.js";
import { matches } from "./cascade/selectors.js";
import type { Observation, Rule, Sheet } from "./observation.js";
import { isText, treeOf } from "./tree.js";

// A file of `@custom-media` or `@value` alone has no rule that could match.
const STYLE_RULE = /^ *[^@\s][^;{}\n]*\{/m;
const EMOTION_BLOCK = /\bstyled(\.\w+|\()|\bcss[`(]/;
const JSX_TAG = /<\/[\w.]*>|\/>/;

/**
 * For each changed file: true if one of its rules matched or its JSX was on show, false if not, and null if that cannot
 * be known. Over several pages, true beats null and null beats false.
 */
export function renderedFiles(
  before: readonly Observation[],
  after: readonly Observation[],
  changes: readonly FileChange[],
): Map<string, boolean | null> {
  return new Map(
    changes.map((change) => {
      const observations = change.status === "deleted" ? before : after;
      return [change.path, wasRendered(change.path, change.after ?? change.before ?? "", observations)];
    }),
  );
}

function wasRendered(file: string, text: string, observations: readonly Observation[]): boolean | null {
  if (observations.some((one) => one.mountedFiles?.includes(file) || hasMatchingRule(one, file))) return true;
  const placesRulesIn = (kind: RegExp) =>
    observations.some(({ sheets }) =>
      sheets.some((sheet) => [...rulesByFile(sheet).keys()].some((one) => kind.test(one))),
    );
  const placesJsx = observations.some(({ mountedFiles }) => mountedFiles !== null);

  // Absence is proof only on a page that tells where others of the same kind come from.
  if (STYLESHEET.test(file)) return placesRulesIn(STYLESHEET) && STYLE_RULE.test(text) ? false : null;
  if (!SCRIPT.test(file)) return null;
  if (EMOTION_BLOCK.test(text)) return placesRulesIn(SCRIPT) ? false : null;
  return placesJsx && !file.endsWith(".ts") && JSX_TAG.test(text) ? false : null;
}

const known = new WeakMap<Sheet, Map<string, Set<Rule>>>();

function rulesByFile(sheet: Sheet): Map<string, Set<Rule>> {
  let byFile = known.get(sheet);
  if (byFile) return byFile;
  known.set(sheet, (byFile = new Map()));
  for (const rule of sheet.rules) {
    for (const { file } of rule.declarations) if (file) byFile.set(file, (byFile.get(file) ?? new Set()).add(rule));
  }
  return byFile;
}

function hasMatchingRule(observation: Observation, file: string): boolean {
  return observation.sheets.some((sheet) => {
    const rules = rulesByFile(sheet).get(file);
    return (
      rules &&
      treeOf(observation).some(
        (node) =>
          !isText(node) &&
          selectorsFor(sheet, node).some(
            ({ rule, selector }) =>
              rules.has(rule) && conditionsHold(rule, observation) && matches(selector, node, "any"),
          ),
      )
    );
  });
}
