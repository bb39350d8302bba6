import type { ProbeRules } from "./protocol.js";
import type { Stabiliser } from "./stabiliser.js";

// A constructed sheet, because a page's CSP may refuse a <style> element without a word.
let sheet: CSSStyleSheet | undefined;
let applied = "";

function stylesFor({ mask, hide }: ProbeRules): string {
  // No contrast turns whatever the element draws, canvases and frames included, into one flat colour.
  const paintOver = "background: #000 !important; filter: contrast(0) !important; clip-path: inset(0) !important";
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
