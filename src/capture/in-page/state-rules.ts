// Finds the page's rules that depend on hover or focus.
import { allRoots } from "./roots.js";
import { classesNeededBy } from "./selectors.js";

const STATE = /(?<![\\:]):(hover|focus)/;

export const PSEUDO_CLASSES = {
  hover: /(?<!\\):hover\b/g,
  within: /(?<!\\):focus-within\b/g,
  focus: /(?<!\\):focus(-visible)?(?![\w-])/g,
};

export interface StateRule {
  selector: string;
  declarations: string;
  properties: string[];
  neededClasses: string[][];
}

const realFetch = window.fetch.bind(window);
const known = new WeakMap<CSSStyleSheet, { length: number; rules: StateRule[] }>();
const fetched = new Map<string, Promise<CSSStyleSheet>>();

export interface StateRules {
  /** The rules that may match on this page. */
  rules: StateRule[];
  /** False if there may be more, in a shadow root or in a stylesheet that cannot be read. */
  areAll: boolean;
}

export async function findStateRules(): Promise<StateRules> {
  const sheets = [...document.styleSheets, ...document.adoptedStyleSheets];
  const bySheet = await Promise.all(sheets.map((sheet) => rulesOfSheet(sheet).catch(() => undefined)));
  const present = new Set([...document.querySelectorAll("[class]")].flatMap(({ classList }) => [...classList]));
  return {
    rules: bySheet
      .flatMap((rules) => rules ?? [])
      .filter(({ neededClasses }) => neededClasses.some((all) => all.every((name) => present.has(name)))),
    areAll: allRoots().length === 1 && !bySheet.includes(undefined),
  };
}

async function rulesOfSheet(original: CSSStyleSheet): Promise<StateRule[]> {
  const sheet = await readable(original);
  const { length } = sheet.cssRules;
  if (known.get(sheet)?.length !== length) {
    const imports = [...sheet.cssRules].flatMap((rule) => (rule instanceof CSSImportRule && rule.styleSheet) || []);
    const imported = await Promise.all(imports.map(rulesOfSheet));
    known.set(sheet, { length, rules: [...imported.flat(), ...rulesIn(sheet.cssRules, undefined)] });
  }
  return known.get(sheet)!.rules;
}

/** A sheet from another origin hides its rules, but a dev server lets a script fetch its text. */
async function readable(sheet: CSSStyleSheet): Promise<CSSStyleSheet> {
  try {
    return sheet.cssRules && sheet;
  } catch {
    const href = sheet.href ?? "";
    if (!fetched.has(href)) fetched.set(href, fetchSheet(href));
    return fetched.get(href)!;
  }
}

async function fetchSheet(href: string): Promise<CSSStyleSheet> {
  const response = await realFetch(href, { cache: "force-cache" });
  const text = await response.text();
  // A constructed stylesheet ignores `@import`, so one that has imports cannot be read this way.
  if (!response.ok || /^\s*@import/m.test(text)) throw new Error(`${href} cannot be read in full`);
  return new CSSStyleSheet().replace(text);
}

function* rulesIn(rules: CSSRuleList, parent: string | undefined): Generator<StateRule> {
  for (const rule of rules) {
    if (rule instanceof CSSStyleRule) {
      const selector = parent ? rule.selectorText.replaceAll("&", `:is(${parent})`) : rule.selectorText;
      if (STATE.test(selector))
        yield {
          selector,
          declarations: rule.style.cssText,
          properties: [...rule.style],
          neededClasses: classesNeededBy(selector),
        };
      yield* rulesIn(rule.cssRules, selector);
    } else if ("start" in rule && STATE.test(rule.cssText)) {
      throw new Error("The selectors of an @scope rule mean nothing outside it");
    } else if (rule instanceof CSSGroupingRule) {
      yield* rulesIn(rule.cssRules, parent);
    }
  }
}
