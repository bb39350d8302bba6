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
    const width = rows[0]?.cells.length ?? 0;
    const pagesIn = (column: number) => rows.filter(({ cells }) => LOOKS_LIKE_PAGE.test(cells[column] ?? "")).length;
    const [column = 0] = Array.from({ length: width }, (_, at) => at).sort((a, b) => pagesIn(b) - pagesIn(a));
    if (width < 2 || pagesIn(column) === 0) continue;

    const hasHeader = !LOOKS_LIKE_PAGE.test(rows[0]!.cells[column]!);
    // An address may hold a comma, as in ?ids=1,2. So the text is a table only if it has a header, or a label beside a
    // plain path.
    const hasQuery = ({ cells }: Row) => /[?#]/.test(cells[column] ?? "");
    const label = /\.[ct]sv$/i.test(file) ? /\S/ : /^\p{Lu}|\s/u;
    const hasLabel = (row: Row) => !hasQuery(row) && row.cells.some((cell, at) => at !== column && label.test(cell));
    if (!rows.some(hasLabel) && !(hasHeader && pagesIn(column) === rows.length - 1)) continue;
    const unclear = rows.find((row) => row.cells.length > width && hasQuery(row));
    if (unclear) {
      throw new UserError(
        `Line ${unclear.line} of ${printable(file)} has more cells than the first, so the end of its page cannot be told.`,
        "Put the page in double quotes.",
      );
    }
    return rows.slice(hasHeader ? 1 : 0).map(({ cells, line }) => ({ text: cells[column] ?? "", line }));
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
