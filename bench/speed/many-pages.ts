import type { Change } from "../../demo/changes/change.js";
import { faithfulMigration } from "../../demo/changes/faithful-migration.js";
import type { Comparison } from "../../src/model/report.js";
import { shotName } from "../support/check.js";

const FIRST_ID = 100;
export const MOST_PAGES = 200;

const ids = (count: number) => Array.from({ length: count }, (_, index) => FIRST_ID + index);
const changedIds = (count: number) => ids(count).filter((id) => id % 3 === 0);

export const pagePaths = (count: number) => ids(count).map((id) => `/dashboard/${id}`);
export const pageShotName = (shot: Comparison) => `${shot.page} ${shotName(shot)}`;

/** The verdicts vary by page and by theme: on every third page, the first card's title keeps its light colour. */
export const mixedChange: Change[] = [
  faithfulMigration,
  {
    "src/dashboard/CardTitle.module.css": (text) => {
      const titles = changedIds(MOST_PAGES).map((id) => `[data-dashcard-key="${id}00"] .title`);
      return `${text}\n${titles.join(",\n")} {\n  color: #303d46;\n}\n`;
    },
  },
];

export const changedShots = (count: number) =>
  changedIds(count).flatMap((id) => [`/dashboard/${id} dark-desktop`, `/dashboard/${id} dark-narrow`]);
