/** The rule of every finding, the most serious first. */
export const RULES = [
  "page-error",
  "dropped-declaration",
  "undefined-token",
  "ignores-theme",
  "contrast",
  "overflow",
  "lost-meaning",
  "lost-tag",
  "overriding-prop",
  "raw-color",
  "emotion-left",
  "cascade",
  "inline-style",
  "off-token",
  "legacy-utility",
  "class-name",
  "import-alias",
  "not-checked",
  "style-prop",
  "token-snap",
] as const;

export type RuleId = (typeof RULES)[number];
