import type { Comparison } from "../model/report.js";

/** The files at the top of every run's folder. */
export const OUTPUTS = {
  json: "report.json",
  html: "index.html",
  markdown: "summary.md",
  junit: "junit.xml",
  overview: "overview.png",
} as const;

/** The fields of a comparison that name an image. */
export const IMAGE_FIELDS = ["before", "after", "diff"] as const;
export type ImageField = (typeof IMAGE_FIELDS)[number];

/** The folder of a run that holds what a later run needs, to use this one as its baseline. */
export const OBSERVED = "_observed";

export function imagePathsOf(shot: Comparison): string[] {
  return IMAGE_FIELDS.flatMap((field) => shot[field] ?? []);
}
