import { printable } from "../common/text.js";

type Properties = Partial<Record<"title" | "file" | "line", string | number | null>>;

/** A workflow command of GitHub Actions, as one line. No text can end it early or start another. */
export function annotation(level: "notice" | "warning", message: string, properties: Properties): string {
  const pairs = Object.entries(properties)
    .filter(([, value]) => value !== null)
    .map(([name, value]) => `${name}=${escaped(String(value), /[%\n:,]/g)}`);
  return `::${level} ${pairs.join(",")}::${escaped(message, /[%\n]/g)}`;
}

function escaped(text: string, special: RegExp): string {
  return printable(text).replace(special, encodeURIComponent);
}
