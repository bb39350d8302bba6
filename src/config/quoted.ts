import { printable } from "../common/text.js";

const LONGEST = 80;

/**
 * Prepares the user's text for an error message: shortened, without control characters, and without a URL's
 * credentials.
 */
export function quoted(text: string): string {
  const safe = text.includes(":") && text.includes("@") ? `…${text.slice(text.lastIndexOf("@"))}` : text;
  return `"${printable(safe.length > LONGEST ? `${safe.slice(0, LONGEST)}…` : safe)}"`;
}
