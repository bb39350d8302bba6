import { printable } from "../common/text.js";
import { UserError } from "../common/user-error.js";
import { readAt } from "./invalid-value.js";
import { type PageAddress, parsePageAddress } from "./page-address.js";
import { readTextFile } from "./text-file.js";

// A comment starts a line or follows a space, so the # of a URL's hash is none. //dashboard/1 is a page with a slash too many.
const COMMENT = /(^|\s)(#|\/\/(?!\w)).*/s;

/** Reads a file with one page a line. */
export async function readPageList(file: string): Promise<PageAddress[]> {
  const lines = (await readTextFile(file, "page list")).split("\n");
  const pages = lines.flatMap((line, index) => {
    const text = withoutDecoration(line.replace(COMMENT, ""));
    return text === "" ? [] : [readAt(`Line ${index + 1} of ${printable(file)}`, () => parsePageAddress(text))];
  });
  if (pages.length === 0) {
    throw new UserError(
      `The page list ${printable(file)} names no page.`,
      "Write one page a line, such as /dashboard/1.",
    );
  }
  return pages;
}

/** Drops what comes along from a Markdown list, an array in code or a spreadsheet's column. */
function withoutDecoration(line: string): string {
  return line
    .trim()
    .replace(/^[-*•]\s+/, "")
    .replace(/(?<![,;])[,;]+$/, "")
    .replace(/^["'`<“‘](.*)["'`>”’]$/, "$1")
    .trim();
}
