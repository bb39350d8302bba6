import type { Comparison, Report } from "../../model/report.js";
import type { ShotImages } from "./images.js";

/** What every part of the page is rendered from. */
export interface PageModel {
  report: Report;
  /** A comparison is absent if its images did not fit the budget. */
  images: Map<Comparison, ShotImages>;
  anchors: Map<Comparison, string>;
  budgetBytes: number;
}

/** Named after the comparison and not its position, so that a link also holds in the report of the next run. */
export function anchorsOf({ comparisons }: Report): Map<Comparison, string> {
  const uses = new Map<string, number>();
  return new Map(
    comparisons.map((shot) => {
      const words = `shot ${shot.page} ${shot.theme} ${shot.viewport} ${shot.state === "default" ? "" : shot.state}`;
      const slug = (words.toLowerCase().match(/[a-z0-9]+/g) ?? []).join("-");
      const use = (uses.get(slug) ?? 0) + 1;
      uses.set(slug, use);
      return [shot, use === 1 ? slug : `${slug}_${use}`];
    }),
  );
}

export function causeAnchor({ anchors }: PageModel, shot: Comparison, index: number): string {
  return `${anchors.get(shot)}_cause-${index + 1}`;
}
