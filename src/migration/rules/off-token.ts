import { MOST_SNAP_PX } from "../../model/snaps.js";
import type { Declared } from "../declarations.js";
import type { Violation } from "../rule.js";
import { type Scale, type SizeToken, type Tokens, toPixels } from "../tokens.js";

const LITERAL_SPACINGS = [2, 12, 48];

export function offToken(declared: readonly Declared[], tokens: Tokens): Violation[] {
  const violations = declared.flatMap(({ property, value, line, prop }) => {
    const scale = scaleOf(property);
    const px = value.type === "word" ? toPixels(value.value) : undefined;
    const token = scale && px && snap(px, scale, tokens.scales[scale]);
    if (!token) return [];
    const distance = token.px === px ? "is a token's value" : `is near a token of ${token.px}px`;
    const replacement = prop ? `"${token.key}" (${token.name})` : `var(${token.name})`;
    const message = `${value.value} in ${prop ?? property} ${distance}. Use ${replacement}.`;
    return [{ rule: "off-token", line, message, suggestion: token.name }];
  });
  // `padding: 8px 0 8px` is one remark.
  return [...new Map(violations.map((violation) => [`${violation.line} ${violation.message}`, violation])).values()];
}

export function scaleOf(property: string): Scale | undefined {
  if (/^(padding|margin)(-|$)|^((row|column)-)?gap$/.test(property)) return "spacing";
  if (/^border(-\w+-\w+)?-radius$/.test(property)) return "radius";
  return property === "font-size" ? "font-size" : undefined;
}

export function snap(px: number, scale: Scale, steps: readonly SizeToken[]): SizeToken | undefined {
  const distance = (step: SizeToken) => Math.abs(step.px - px);
  // The sort is stable and the steps ascend, so a tie goes to the smaller.
  const near = steps.filter((step) => distance(step) <= MOST_SNAP_PX).sort((a, b) => distance(a) - distance(b));
  if (near[0]?.px === px) return near[0];
  if (scale === "spacing" && LITERAL_SPACINGS.includes(px)) return undefined;
  // Metabase's convention: 1rem text is body text, although `lg` is nearer.
  if (scale === "font-size" && px === 16) return near.find(({ key }) => key === "md") ?? near[0];
  return near[0];
}
