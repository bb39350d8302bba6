import { createHash } from "node:crypto";

/** A fingerprint that is safe as a file name. */
export function digestOf(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 32);
}
