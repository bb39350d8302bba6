import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Change } from "./change.js";

const COMPONENTS = [
  "src/dashboard/CardTitle",
  "src/dashboard/DashCard",
  "src/dashboard/FilterBar",
  "src/ui/IconButton",
  "src/visualizations/Goals",
  "src/visualizations/Trend",
];

const migrated = (file: string) => [file, readFileSync(join(import.meta.dirname, "migrated", file), "utf8")];

/** Six components of /dashboard/1 move from Emotion to Mantine and CSS modules, and not one pixel changes. */
export const faithfulMigration: Change = Object.fromEntries(
  COMPONENTS.flatMap((name) => [migrated(`${name}.tsx`), migrated(`${name}.module.css`), [`${name}.styled.tsx`, null]]),
);
