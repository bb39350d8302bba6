import type { Edit, Violation } from "../rule.js";
import { type Compound, flattened, type Sheet, type StyleRule } from "../sheet.js";

/** Focus counts as hover, since whatever the pointer reveals the keyboard must reveal too. */
const REVEALING = /^:(hover|focus(-within|-visible)?)$/;

export function cascade({ after, changed }: Edit<Sheet>): Violation[] {
  return after.rules.flatMap(({ selectors, parent }) =>
    selectors
      .filter(({ line, compounds }) => changed.has(line) && reachesInside(compounds, parent))
      .map(({ line, text }) => ({
        rule: "cascade",
        line,
        message: `The selector "${text}" styles a descendant. Put a class on that element instead.`,
      })),
  );
}

function reachesInside(compounds: readonly Compound[], parent: StyleRule | undefined): boolean {
  const ancestors = compounds.filter(({ combinator }) => combinator === " " || combinator === ">");
  if (ancestors.length === 0 || ancestors.some((ancestor) => isHovered(ancestor, parent))) return false;
  // In `[dir="rtl"] .root`, the class itself is styled, and the ancestor is only a condition.
  const subject = compounds.at(-1);
  return ancestors.some(isOurs) || !subject || !isOurs(subject);
}

function isOurs({ classes, nodes }: Compound): boolean {
  return classes.length > 0 || nodes.some(({ type }) => type === "nesting");
}

function isHovered({ nodes }: Compound, parent: StyleRule | undefined): boolean {
  return flattened(nodes).some((node) => {
    if (node.type !== "nesting") return node.type === "pseudo" && REVEALING.test(node.value);
    return parent?.selectors.some(({ compounds }) => compounds.some((outer) => isHovered(outer, parent.parent)));
  });
}
