import { createHash } from "node:crypto";

const LONGEST = 60;
const RESERVED_ON_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)$/;

/** Lower-case letters and digits joined by single hyphens. Returns an empty result when the text has none. */
export function slugOf(text: string): string {
  const plain = text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return (plain.match(/[a-z0-9]+/g) ?? []).join("-").slice(0, LONGEST).replace(/-$/, "");
}

/**
 * Returns a function that gives each of `texts` a file name. Texts with the same slug also get a digest, after two
 * hyphens. A counter would make the names depend on their order.
 */
export function distinctNamer(texts: readonly string[], slug: (text: string) => string): (text: string) => string {
  const uses = new Map<string, number>();
  for (const name of texts.map(slug)) uses.set(name, (uses.get(name) ?? 0) + 1);
  return (text) => {
    const name = slug(text);
    if (uses.get(name) === 1 && !RESERVED_ON_WINDOWS.test(name)) return name;
    return `${name}--${createHash("sha256").update(text).digest("hex").slice(0, 12)}`;
  };
}
