import type { Report, Status } from "./report.js";

export const WORST_FIRST: readonly Status[] = ["error", "changed", "unstable", "new", "same"];

export function worstStatus(items: readonly { status: Status }[]): Status | undefined {
  return WORST_FIRST.find((status) => items.some((item) => item.status === status));
}

export function runStatus({ comparisons, errors }: Pick<Report, "comparisons" | "errors">): Report["status"] {
  return errors.length > 0 ? "error" : (worstStatus(comparisons) ?? "empty");
}
