// A page list that was saved from a spreadsheet has other columns beside the pages, and perhaps a header.
import { parse } from "csv-parse/sync";

const LOOKS_LIKE_PAGE = /^(\/|https?:\/\/|localhost\b|[\w-]+\/\d)/i;

/** The cell with the page from each row, and the row's line. Undefined for a text that is not such a table. */
export function pagesInTable(text: string, file: string): { text: string; line: number }[] | undefined {
  for (const delimiter of ["\t", ";", ","].filter((one) => text.includes(one))) {
    const rows = rowsOf(text, delimiter);
    const width = rows[0]?.cells.length ?? 0;
    const pagesIn = (column: number) => rows.filter(({ cells }) => LOOKS_LIKE_PAGE.test(cells[column] ?? "")).length;
    const [column = 0] = Array.from({ length: width }, (_, at) => at).sort((a, b) => pagesIn(b) - pagesIn(a));
    if (width < 2 || pagesIn(column) === 0) continue;

    const hasHeader = !LOOKS_LIKE_PAGE.test(rows[0]!.cells[column]!);
    const others = rows.flatMap(({ cells }) => cells.filter((_, at) => at !== column));
    // An address may hold a comma, as in ?ids=1,2. So it takes a header, a title or the file's name to tell a table.
    const isSavedAsTable = /\.[ct]sv$/i.test(file) && rows.some(({ cells }) => !/[?#]/.test(cells[column] ?? ""));
    const hasTitles =
      others.some((cell) => /^\p{Lu}|\s/u.test(cell)) &&
      rows.every(({ cells }) => cells.length === width) &&
      rows.some(({ cells }) => !/[?#]/.test(cells[column]!));
    if (!isSavedAsTable && !hasTitles && !(hasHeader && pagesIn(column) === rows.length - 1)) continue;
    // With more cells than its neighbours, a row has an unquoted comma, and its address cannot be told.
    if (rows.some(({ cells }) => cells.length > width && /[?#]/.test(cells[column]!))) continue;
    return rows.slice(hasHeader ? 1 : 0).map(({ cells, line }) => ({ text: cells[column] ?? "", line }));
  }
  return undefined;
}

function rowsOf(text: string, delimiter: string): { cells: string[]; line: number }[] {
  const rows: { cells: string[]; line: number }[] = [];
  try {
    parse(text, {
      delimiter,
      trim: true,
      relax_column_count: true,
      relax_quotes: true,
      comment: "#",
      comment_no_infix: true,
      skip_records_with_empty_values: true,
      on_record: (cells, { lines }) => void rows.push({ cells, line: lines }),
    });
    return rows;
  } catch {
    // A quote that is never closed. The text is then read line by line, which names the line at fault.
    return [];
  }
}
