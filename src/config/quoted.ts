import { printable } from "../common/text.js";

const LONGEST = 80;

/** The user's text for an error message: short, inert, and without whatever stands before an @ in a URL. */
export function quoted(text: string): string {
  const safe = text.includes(":") && text.includes("@") ? `…${text.slice(text.lastIndexOf("@"))}` : text;
  return `"${printable(safe.length > LONGEST ? `${safe.slice(0, LONGEST)}…` : safe)}"`;
}
