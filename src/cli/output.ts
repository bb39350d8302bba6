import { redact } from "../common/secrets.js";
import { printable } from "../common/text.js";

/** Makes text from a page, a server or a file name safe to print. */
export const safe = (text: string) => printable(redact(text));

export const print = (text: string) => void process.stdout.write(`${text}\n`);
export const printError = (text: string) => void process.stderr.write(`${safe(text)}\n`);

export function usesColor(stream: NodeJS.WriteStream): boolean {
  return process.env.FORCE_COLOR ? process.env.FORCE_COLOR !== "0" : stream.isTTY === true && stream.hasColors();
}

/** Whether someone is watching, and can answer. */
export const isInteractive = () => process.stderr.isTTY === true && !process.env.CI && process.env.TERM !== "dumb";
