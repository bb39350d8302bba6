import { formatHex8 } from "../../common/culori.js";
import valueParser from "postcss-value-parser";
import type { Declared } from "../declarations.js";
import type { Violation } from "../rule.js";
import type { Tokens } from "../tokens.js";

/** A token's own definition needs a literal, and a mask uses only the opacity of its colours. */
const NO_TOKEN_BELONGS = /^(--mb-|--mantine-|(-webkit-)?mask)/;

/** @param wasUsed Whether the changed files used a token before. Such a token is the best suggestion. */
export function rawColor(
  declared: readonly Declared[],
  tokens: Tokens,
  wasUsed: (token: string) => boolean,
): Violation[] {
  return declared.flatMap(({ property, value, line }) => {
    if (NO_TOKEN_BELONGS.test(property)) return [];
    return colorsIn(value).flatMap((color) => {
      const hex = formatHex8(color.toLowerCase());
      if (!hex || hex.endsWith("00")) return [];
      const equal = tokens.colors.get(hex) ?? [];
      const token = fittest(equal.some(wasUsed) ? equal.filter(wasUsed) : equal, property);
      const fix = token ? `Use var(${token}), which has this value in the light theme.` : "Use a --mb-color-* token.";
      const message = `The colour ${color} does not follow the theme. ${fix}`;
      return [{ rule: "raw-color", line, message, ...(token && { suggestion: token }) }];
    });
  });
}

export function colorsIn(node: valueParser.Node): string[] {
  if (node.type === "word") return node.value.startsWith("#") ? [node.value] : [];
  if (node.type !== "function" || /^(url|var)$/i.test(node.value)) return [];
  return /^(rgb|hsl)a?$/i.test(node.value)
    ? [valueParser.stringify(node).replace(/\s+/g, " ")]
    : node.nodes.flatMap(colorsIn);
}

/**
 * Tokens that are equal in the light theme can differ in the dark one. So prefer a token whose name fits the property.
 */
function fittest(names: readonly string[], property: string): string | undefined {
  const role = property === "color" ? /text/ : property.startsWith("background") ? /background|bg/ : /border|shadow/;
  const shortestFirst = names.toSorted((a, b) => a.length - b.length);
  return shortestFirst.find((name) => role.test(name)) ?? shortestFirst[0];
}
