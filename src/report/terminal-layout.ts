// Lines are laid out as plain spans and coloured last, so that escape codes never count towards a width.
import stringWidth from "fast-string-width";
import { wrapAnsi } from "fast-wrap-ansi";
import { printable } from "../common/text.js";

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34, magenta: 35, cyan: 36 };
const GUTTER = 3;

export type Style = keyof typeof CODES;
export interface Span {
  text: string;
  style?: Style | undefined;
}
export type Line = Span[];

export function widthOf(line: Line): number {
  return line.reduce((sum, { text }) => sum + stringWidth(text), 0);
}

/** Rows of cells as indented columns. */
export function aligned(rows: Span[][], indent = 2): Line[] {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach(({ text }, column) => (widths[column] = Math.max(widths[column] ?? 0, stringWidth(text))));
  return rows.map((row) => {
    const cells = row.slice(0, row.findLastIndex(({ text }) => text) + 1);
    return cells.flatMap((cell, column) => {
      const gap = column === 0 ? indent : (widths[column - 1] ?? 0) - widthOf(cells.slice(column - 1, column)) + GUTTER;
      return [{ text: " ".repeat(gap) }, cell];
    });
  });
}

/** Breaks at spaces only, so a path or an address stays whole. The text's own line breaks are kept. */
export function wrapped(text: string, width: number, indent: number, style?: Style): Line[] {
  return printable(text.replaceAll("\r\n", "\n"))
    .split("\n")
    .filter((line) => line.trim())
    .flatMap((line) => {
      // The library would drop a line's own indent, which sets off a command or a code frame.
      const margin = line.slice(0, line.length - line.trimStart().length);
      return wrapAnsi(line, width - indent - stringWidth(margin))
        .split("\n")
        .map((part) => margin + part);
    })
    .map((part) => [{ text: " ".repeat(indent) }, { text: part, style }]);
}

export function painted(line: Line, color: boolean): string {
  return line
    .map(({ text, style }) => (color && style && text ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text))
    .join("");
}
