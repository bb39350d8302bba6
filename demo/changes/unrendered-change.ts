import { type Change, replaceIn } from "./change.js";

/** Plain to see on the home page. It is in the bundle of /dashboard/1 too, but that page never shows it. */
export const unrenderedChange: Change = {
  ...replaceIn("src/home/Banner.module.css", "var(--mb-color-brand)", "var(--mb-color-accent2)"),
  ...replaceIn("src/home/Banner.tsx", 'p="md"', 'p="lg"'),
};
