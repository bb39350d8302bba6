import { distinct } from "../../common/grouping.js";
import { counted } from "../../common/text.js";
import { showsNothing } from "../../model/account.js";
import type { Comparison, Report, Status } from "../../model/report.js";
import { isOnlySnaps } from "../../model/snaps.js";
import { WORST_FIRST } from "../../model/status.js";
import { shareSeen } from "./account.js";
import { STATUS_WORDS } from "./shots.js";

export interface Verdict {
  sign: string;
  /** "Changed". */
  label: string;
  /** What follows the label and a colon: "2 of 4 comparisons differ on /dashboard/1." */
  sentence: string;
}

const LABELS: Record<Status, string> = {
  error: "Could not tell",
  changed: "Changed",
  unstable: "Unstable",
  new: "New",
  same: "Same",
};

export function verdictOf(report: Report): Verdict {
  const { status } = report;
  if (report.search && report.comparisons.length === 0 && report.search.notFound.length > 0) {
    const [sign, label] = status === "empty" ? ["–", "Nothing to compare"] : [STATUS_WORDS.error.sign, LABELS.error];
    return { sign, label, sentence: "no page was found that shows the change." };
  }
  if (status === "empty") {
    const isUnseen = report.run.codeDiffers !== false && showsNothing(report.account ?? []);
    const sentence = isUnseen ? "no shot showed any of the change." : "no change reaches the front end.";
    return { sign: "–", label: "Nothing to compare", sentence };
  }
  const changed = report.comparisons.filter((shot) => shot.status === "changed");
  const snaps =
    status === "changed" && changed.every(isOnlySnaps) ? "Every difference is a length that snapped onto a token." : "";
  const sentence = [sentenceOf(status, report), snaps, shareSeen(report)].filter(Boolean).join(" ");
  return { sign: STATUS_WORDS[status].sign, label: LABELS[status], sentence };
}

/** The statuses that occur, worst first. */
export function tally(comparisons: Comparison[]): { status: Status; count: number }[] {
  return WORST_FIRST.map((status) => ({
    status,
    count: comparisons.filter((shot) => shot.status === status).length,
  })).filter(({ count }) => count > 0);
}

function sentenceOf(status: Status, { comparisons }: Report): string {
  const shots = comparisons.filter((shot) => shot.status === status);
  const others = tally(comparisons)
    .filter((entry) => entry.status !== status && entry.status !== "same")
    .map((entry) => `${entry.count} ${STATUS_WORDS[entry.status].word}`);
  const rest = others.length > 0 ? ` Also ${others.join(", ")}.` : "";
  if (shots.length === 0) return `the run failed.${rest}`;

  const total = counted(comparisons.length, "comparison");
  const everyOne = shots.length === 1 ? "the one comparison" : shots.length === 2 ? "both comparisons" : `all ${total}`;
  const share = shots.length === comparisons.length ? everyOne : `${shots.length} of ${total}`;
  const pages = distinct(shots.map(({ page }) => page));
  const allPages = distinct(comparisons.map(({ page }) => page));
  const pageShare = pages.length === allPages.length ? pages.length : `${pages.length} of ${allPages.length}`;
  const where = pages.length === 1 ? pages[0] : `${pageShare} pages`;
  const [one, many] = (
    {
      error: ["failed", "failed"],
      changed: ["differs", "differ"],
      unstable: ["varies by itself", "vary by themselves"],
      new: ["has no earlier shot", "have no earlier shot"],
      same: ["matches", "match"],
    } as const
  )[status];
  const tolerated = status === "same" && shots.some(({ changedPixels }) => changedPixels > 0);
  return `${share} ${shots.length === 1 ? one : many} on ${where}${tolerated ? ", within the tolerance" : ""}.${rest}`;
}
