import type { Stabiliser } from "./stabiliser.js";

// With these values of `font-display`, the typeface that shows depends on how soon the font arrived.
const RACING = ["optional", "fallback"];

function forceBlockingDisplay(container: CSSStyleSheet | CSSGroupingRule): boolean {
  let rules: CSSRule[];
  try {
    rules = [...container.cssRules];
  } catch {
    // A sheet from another origin cannot be read.
    return false;
  }
  let changed = false;
  for (const [index, rule] of rules.entries()) {
    if (rule instanceof CSSFontFaceRule && RACING.includes(rule.style.getPropertyValue("font-display"))) {
      // The browser never uses a font that arrived too late, so the rule is replaced with a new one.
      const text = rule.cssText.replace(/font-display: \w+/, "font-display: block");
      container.deleteRule(index);
      container.insertRule(text, index);
      changed = true;
    }
    const nested = rule instanceof CSSImportRule ? rule.styleSheet : rule instanceof CSSGroupingRule ? rule : null;
    if (nested && forceBlockingDisplay(nested)) changed = true;
  }
  return changed;
}

export const loadFonts = (() => {
  const faces = [...document.fonts];
  const racing = faces.some(({ display }) => RACING.includes(display));
  return {
    disturbed: racing && [...document.styleSheets].map(forceBlockingDisplay).includes(true),
    pending: faces.filter(({ status }) => status === "loading").map(({ family }) => `the font ${family}`),
  };
}) satisfies Stabiliser;
