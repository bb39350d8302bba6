// A page list that was saved from a spreadsheet has other columns beside the pages, and perhaps a header.
import { parse } from "csv-parse/sync";
import { printable } from "../common/text.js";
import { UserError } from "../common/user-error.js";

interface Row {
  cells: string[];
  line: number;
}

const LOOKS_LIKE_PAGE = /^(\/|https?:\/\/|localhost\b|[\w-]+\/\d)/i;
const COLUMN_NAME = /^(\w+[ _-])?(page|path|url|uri|route|link|address)(e?s)?$/i;

/** The cell with the page from each row, and the row's line. Returns undefined for a text that is not such a table. */
export function pagesInTable(
  text: string,
  file: string,
  isSpreadsheet: boolean,
): { text: string; line: number }[] | undefined {
  for (const delimiter of ["\t", ";", ","].filter((one) => one === "," || text.includes(one))) {
    const rows = rowsOf(text, delimiter);
    const column = columnOfPages(rows);
    if (column === undefined) continue;

    const cellOf = ({ cells }: Row) => cells[column] ?? "";
    const isPage = (row: Row) => LOOKS_LIKE_PAGE.test(cellOf(row)) || /^[a-z\d-]+\/\S*$/.test(cellOf(row));
    const firstPage = rows.findIndex(isPage);
    const above = rows.slice(0, firstPage < 0 ? undefined : firstPage);
    const namesColumn = (row: Row) => COLUMN_NAME.test(cellOf(row));
    // A title fills one cell, and a header several, unless the table has one column.
    const headers = above.filter(hasSeveralCells);
    const namingHeader = (headers.length === 0 && isSpreadsheet ? above : headers).find(namesColumn);
    const header = namingHeader ?? headers[0];
    const body = rows.slice(header ? rows.indexOf(header) + 1 : firstPage);
    const width = (header ?? body[0])?.cells.length ?? 0;
    if (width < 2 && !namingHeader) continue;
    // An address may hold a comma, as in ?ids=1,2. So the text is a table only if it has a header, or a label beside a
    // plain path.
    const hasQuery = (row: Row) => /[?#]/.test(cellOf(row));
    const label = isSpreadsheet ? /\S/ : /^\p{Lu}|\s/u;
    const hasLabel = (row: Row) => !hasQuery(row) && row.cells.some((cell, at) => at !== column && label.test(cell));
    if (!namingHeader && !rows.some(hasLabel) && !(header && body.every(isPage))) continue;

    const unclear = body.find((row) => row.cells.length > width && (width === 1 || hasQuery(row)));
    if (unclear) {
      throw new UserError(
        `Line ${unclear.line} of ${printable(file)} has more cells than the first, so the end of its page cannot be told.`,
        "Put the page in double quotes.",
      );
    }
    // A word such as "search" above the first page could be a header, or a page that lacks its slash.
    const mayBePage = (row: Row) => /^[a-z\d][^\s=]*(\?\S*)?$/.test(cellOf(row));
    const stray =
      (namingHeader ? undefined : rows.slice(0, rows.length - body.length).find(mayBePage)) ??
      body.find((row) => !isPage(row) && /^\p{Lu}/u.test(cellOf(row)));
    if (stray) {
      throw new UserError(
        `Line ${stray.line} of ${printable(file)} has "${printable(cellOf(stray))}" in the column of pages.`,
        "Remove the row, or start the page with a slash.",
      );
    }
    return body.map((row) => ({ text: cellOf(row), line: row.line }));
  }
  return undefined;
}

const hasSeveralCells = ({ cells }: Row) => cells.filter(Boolean).length > 1;

/** The column with the most pages. If no cell looks like a page, it is the column that a header names. */
function columnOfPages(rows: Row[]): number | undefined {
  const widest = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const pagesIn = (column: number) => rows.filter(({ cells }) => LOOKS_LIKE_PAGE.test(cells[column] ?? "")).length;
  const [fullest = 0] = Array.from({ length: widest }, (_, at) => at).sort((a, b) => pagesIn(b) - pagesIn(a));
  if (pagesIn(fullest) > 0) return fullest;
  const named = (rows.find(hasSeveralCells) ?? rows[0])?.cells.findIndex((cell) => COLUMN_NAME.test(cell));
  return named === -1 ? undefined : named;
}

function rowsOf(text: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  try {
    parse(text, {
      delimiter,
      trim: true,
      relax_column_count: true,
      relax_quotes: true,
      skip_records_with_empty_values: true,
      on_record: (cells, { lines }) => void rows.push({ cells, line: lines }),
    });
    return rows;
  } catch {
    // A quote that is never closed. The text is then read line by line, which names the line at fault.
    return [];
  }
}
