import { formatHex8 } from "../common/culori.js";

export type Scale = "spacing" | "radius" | "font-size";

export interface SizeToken {
  /** Such as `--mantine-spacing-sm`. */
  name: string;
  /** Such as `sm`. */
  key: string;
  px: number;
}

export interface Tokens {
  /** Each from small to large. */
  scales: Record<Scale, SizeToken[]>;
  /** The names of the colour tokens, by their `#rrggbbaa`. */
  colors: Map<string, string[]>;
}

const FALLBACK: Record<Scale, Record<string, number>> = {
  spacing: { xs: 4, sm: 8, md: 16, lg: 24, xl: 32 },
  radius: { xs: 4, sm: 6, md: 8, xl: 40 },
  "font-size": { xs: 11, sm: 12, md: 14, lg: 17, xl: 21 },
};

const PX_PER_REM = 16;

/**
 * @param declared The custom properties of the running page. In Metabase, built-in scales fill in any that are missing.
 */
export function readTokens(declared: Record<string, string>, isMetabase: boolean): Tokens {
  function scale(kind: Scale): SizeToken[] {
    const prefix = `--mantine-${kind}-`;
    const sizes = new Map(isMetabase ? Object.entries(FALLBACK[kind]) : []);
    for (const [name, value] of Object.entries(declared)) {
      const px = toPixels(value);
      // `default` is an alias of another step.
      if (name.startsWith(prefix) && name !== `${prefix}default` && px) sizes.set(name.slice(prefix.length), px);
    }
    return [...sizes].map(([key, px]) => ({ name: prefix + key, key, px })).sort((a, b) => a.px - b.px);
  }

  const colors = new Map<string, string[]>();
  for (const [name, value] of Object.entries(declared)) {
    const hex = name.startsWith("--mb-color-") && formatHex8(value.trim());
    if (hex) colors.set(hex, [...(colors.get(hex) ?? []), name]);
  }
  return { scales: { spacing: scale("spacing"), radius: scale("radius"), "font-size": scale("font-size") }, colors };
}

/** Returns undefined for anything but a px or rem length that is not negative. */
export function toPixels(length: string): number | undefined {
  const [, number, unit] = /^(\d+|\d*\.\d+)(px|rem)$/.exec(length.trim().toLowerCase()) ?? [];
  return unit ? Number(number) * (unit === "rem" ? PX_PER_REM : 1) : undefined;
}
