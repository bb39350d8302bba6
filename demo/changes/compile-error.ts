import { type Change, replaceIn } from "./change.js";

/** A syntax error. It applies with or without the migration. */
export const compileError: Change = replaceIn(
  "src/dashboard/CardTitle.tsx",
  "export function CardTitle(",
  "export function CardTitle((",
);
