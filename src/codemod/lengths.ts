// Writes lengths as the checkout's tokens.
import valueParser from "postcss-value-parser";
import { scaleOf, snap } from "../migration/rules/off-token.js";
import { type SizeToken, type Tokens, toPixels } from "../migration/tokens.js";

export interface Snap {
  property: string;
  from: string;
  token: string;
  px: number;
}

/** Replaces a length that equals a token. With `snaps`, it also replaces a length that is close to one. */
export function withTokens(property: string, value: string, scales: Tokens["scales"], snaps: boolean) {
  const [scale, parsed, snapped] = [scaleOf(property), valueParser(value), [] as Snap[]];
  for (const node of parsed.nodes) {
    const px = node.type === "word" ? toPixels(node.value) : undefined;
    const token: SizeToken | undefined = scale && px ? snap(px, scale, scales[scale]) : undefined;
    if (!token || (token.px !== px && !snaps)) continue;
    if (token.px !== px) snapped.push({ property, from: node.value, token: token.name, px: token.px });
    node.value = `var(${token.name})`;
  }
  return { value: String(parsed), snapped };
}
