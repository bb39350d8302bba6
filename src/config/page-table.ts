// A page list that was saved from a spreadsheet has other columns beside the pages, and perhaps a header.
import { parse } from "csv-parse/sync";
import { printable } from "../common/text.js";
import { UserError } from "../common/user-error.js";

interface Row {
  cells: string[];
  line: number;
}

const LOOKS_LIKE_PAGE = /^(\/|https?:\/\/|localhost\b|[\w-]+\/\d)/i;

/** The cell with the page from each row, and the row's line. Returns undefined for a text that is not such a table. */
export function pagesInTable(text: string, file: string): { text: string; line: number }[] | undefined {
  for (const delimiter of ["\t", ";", ","].filter((one) => text.includes(one))) {
    const rows = rowsOf(text, delimiter);
    const widest = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
    const pagesIn = (column: number) => rows.filter(({ cells }) => LOOKS_LIKE_PAGE.test(cells[column] ?? "")).length;
    const [column = 0] = Array.from({ length: widest }, (_, at) => at).sort((a, b) => pagesIn(b) - pagesIn(a));
    if (pagesIn(column) === 0) continue;

    const cellOf = ({ cells }: Row) => cells[column] ?? "";
    const isPage = (row: Row) => LOOKS_LIKE_PAGE.test(cellOf(row)) || /^[a-z\d-]+\/\S*$/.test(cellOf(row));
    // The rows above the first page are a title or a header.
    const first = rows.findIndex(isPage);
    const body = rows.slice(first);
    const hasHeader = (rows[first - 1]?.cells.length ?? 0) > 1;
    const width = rows[hasHeader ? first - 1 : first]!.cells.length;
    if (width < 2) continue;
    // An address may hold a comma, as in ?ids=1,2. So the text is a table only if it has a header, or a label beside a
    // plain path.
    const hasQuery = (row: Row) => /[?#]/.test(cellOf(row));
    const label = /\.[ct]sv$/i.test(file) ? /\S/ : /^\p{Lu}|\s/u;
    const hasLabel = (row: Row) => !hasQuery(row) && row.cells.some((cell, at) => at !== column && label.test(cell));
    if (!rows.some(hasLabel) && !(hasHeader && body.every(isPage))) continue;
    const unclear = body.find((row) => row.cells.length > width && hasQuery(row));
    if (unclear) {
      throw new UserError(
        `Line ${unclear.line} of ${printable(file)} has more cells than the first, so the end of its page cannot be told.`,
        "Put the page in double quotes.",
      );
    }
    const stray = body.find((row) => !isPage(row) && /^\p{Lu}/u.test(cellOf(row)));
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
