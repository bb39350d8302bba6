/** Items are paired only if their positions differ by at most this much. That keeps the cost linear. */
const REACH = 48;

/** Pairs items of two lists, in order, for the highest total score. A score of 0 or less never pairs. */
export function align<T>(left: readonly T[], right: readonly T[], score: (a: T, b: T) => number): [T, T][] {
  if (left.length < right.length) return align(right, left, (b, a) => score(a, b)).map(([b, a]) => [a, b]);
  const width = Math.min(right.length, 2 * REACH) + 1;
  const firstColumn = (row: number) =>
    Math.max(0, Math.min(right.length + 1 - width, Math.round((row * right.length) / left.length) - REACH));
  const totals = new Float64Array((left.length + 1) * width);
  const total = (row: number, column: number) => {
    const offset = column - firstColumn(row);
    return offset < 0 ? -Infinity : totals[row * width + Math.min(offset, width - 1)]!;
  };

  for (let row = 1; row <= left.length; row++) {
    const first = firstColumn(row);
    for (let column = Math.max(first, 1); column < first + width; column++) {
      const paired = total(row - 1, column - 1) + score(left[row - 1]!, right[column - 1]!);
      totals[row * width + column - first] = Math.max(paired, total(row - 1, column), total(row, column - 1));
    }
  }

  const pairs: [T, T][] = [];
  for (let row = left.length, column = right.length; row > 0 && column > 0;) {
    if (total(row, column) === total(row - 1, column)) row--;
    else if (total(row, column) === total(row, column - 1)) column--;
    else pairs.push([left[--row]!, right[--column]!]);
  }
  return pairs.reverse();
}
