import { printable } from "../common/text.js";
import { UserError } from "../common/user-error.js";
import { readAt } from "./invalid-value.js";
import { type PageAddress, parsePageAddress } from "./page-address.js";
import { readTextFile } from "./text-file.js";

// A comment begins at the start of a line or after a space, so a URL's hash is kept. //dashboard/1 is a page with an
// extra slash.
const COMMENT = /(^|\s)(#|\/\/(?!\w)).*/s;
const MARKDOWN_FENCE = /^\s*(```|~~~)\w*\s*$/;

/** Reads a file with one page a line, or a table with a column of pages. */
export async function readPageList(file: string): Promise<PageAddress[]> {
  const written = (await readTextFile(file, "page list")).split("\n").map((line) => line.replace(MARKDOWN_FENCE, ""));
  // A # inside double quotes belongs to its cell.
  const lines = written.map((line) => (/^[^#"]*"[^"]*\s#[^"]*"/.test(line) ? line : line.replace(COMMENT, "")));
  const isSpreadsheet = /\.[ct]sv$/i.test(file);
  const mayBeTable = isSpreadsheet || lines.some((line) => /[,;\t]\s*[^\s,;]/.test(line.trim()));
  const table = mayBeTable
    ? (await import("./page-table.js")).pagesInTable(lines.join("\n"), file, isSpreadsheet)
    : undefined;
  const entries = table ?? lines.map((line, index) => ({ text: withoutDecoration(line), line: index + 1 }));
  const pages = entries
    .filter(({ text }) => text !== "")
    .map(({ text, line }) => readAt(`Line ${line} of ${printable(file)}`, () => parsePageAddress(text)));
  if (pages.length === 0) {
    throw new UserError(
      `The page list ${printable(file)} names no page.`,
      "Write one page a line, such as /dashboard/1.",
    );
  }
  return pages;
}

/** Strips the bullets, quotes and commas that come with a line copied from Markdown, code or a spreadsheet. */
function withoutDecoration(line: string): string {
  return line
    .trim()
    .replace(/^[-*•]\s+/, "")
    .replace(/(?<![,;])[,;]+$/, "")
    .replace(/^["'`<“‘](.*)["'`>”’]$/, "$1")
    .trim();
}
