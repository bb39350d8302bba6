/** The rule of every finding: first those of the checklist, then those on rendered pages. */
export const RULES = [
  "dropped-declaration",
  "lost-tag",
  "overriding-prop",
  "undefined-token",
  "emotion-left",
  "inline-style",
  "raw-color",
  "off-token",
  "style-prop",
  "class-name",
  "cascade",
  "import-alias",
  "legacy-utility",
  "not-checked",
  "ignores-theme",
  "contrast",
  "overflow",
  "lost-meaning",
  "page-error",
  "token-snap",
] as const;

export type RuleId = (typeof RULES)[number];
