import { MASK_FILTER, type ProbeRules } from "./protocol.js";
import type { Stabiliser } from "./stabiliser.js";

// A constructed sheet, because a page's CSP may refuse a <style> element without a word.
let sheet: CSSStyleSheet | undefined;
let applied = "";

function stylesFor({ mask, hide }: ProbeRules): string {
  const paintOver = `background: #000 !important; filter: ${MASK_FILTER} !important; clip-path: inset(0) !important`;
  return [
    "* { caret-color: transparent !important; scroll-behavior: auto !important }",
    ...mask.map((selector) => `${selector} { ${paintOver}; border-radius: 0 !important }`),
    ...hide.map((selector) => `${selector} { opacity: 0 !important }`),
  ].join("\n");
}

export const applyStyles = ((roots, rules) => {
  const styles = stylesFor(rules);
  sheet ??= new CSSStyleSheet();
  if (styles !== applied) sheet.replaceSync((applied = styles));
  for (const root of roots) {
    if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
  }
  return {};
}) satisfies Stabiliser;
