import { groupAlike } from "../../common/grouping.js";
import type { Finding } from "../../model/report.js";
import { type Longhand, longhandsIn, needsState } from "../ledger/counterpart.js";
import type { Declared } from "../reading/declared.js";
import type { Styling } from "../reading/styling.js";
import { joined } from "../reading/values.js";

/** A style prop is an inline style, so it beats every rule of a module, whatever the state or the width. */
export function overridingProps(stylings: readonly Styling[], isEdited: (place: Declared) => boolean): Finding[] {
  const findings = stylings.flatMap(({ declarations, mantine }) => {
    const all = longhandsIn(declarations, new Map());
    const inline = all.filter(({ declared: { origin } }) => origin === "inline" || (origin === "prop" && mantine));
    return inline.flatMap(({ property, value, declared: prop }): Finding[] => {
      const rule = all.find(
        (one) =>
          one.property === property &&
          one.value !== value &&
          isConditionalRule(one) &&
          joined(one.declared.when, prop.when),
      )?.declared;
      if (!rule || !(isEdited(prop) || isEdited(rule))) return [];
      const where = [rule.setBy, ...rule.media.map((query) => `under @media ${query}`)].join(" ");
      const message =
        `The ${prop.setBy} prop is an inline style, so "${rule.property}: ${rule.value}" in ${where} never applies. ` +
        `Set ${rule.property} in the module instead.`;
      return [
        {
          rule: "overriding-prop",
          message,
          file: prop.file,
          line: prop.line,
          advice: false,
          was: { file: rule.file, line: rule.line },
        },
      ];
    });
  });
  return groupAlike(findings, ({ file, line, message }) => [file, line, message]).map(([first]) => first);
}

function isConditionalRule(longhand: Longhand): boolean {
  const { origin, isImportant, selector, media } = longhand.declared;
  const isOnElement = selector.endsWith("&") || (selector.includes("&:") && !selector.includes("::"));
  return (
    origin === "module" && !isImportant && isOnElement && (needsState(longhand) || media.length > 0 || selector !== "&")
  );
}
