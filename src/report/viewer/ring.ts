/** The neighbour of an index in a ring. From no index (-1), a step forward gives the first and a step back the last. */
export function stepped(index: number, step: 1 | -1, length: number): number {
  return ((index < 0 && step < 0 ? 0 : index) + step + length) % length;
}
