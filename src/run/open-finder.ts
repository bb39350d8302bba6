// Decides whether a run searches for pages, and for which targets.
import { hasNamedPages } from "../config/pages.js";
import { shownOnlyInStories } from "../find/choose.js";
import { openPageIndex } from "../find/page-index.js";
import { keyOfTarget, storyTargetsOf, type Target, targetsOf } from "../find/targets.js";
import type { Checkout } from "../git/checkout.js";
import type { Outcome } from "./assemble-report.js";
import { Finder, type Finding } from "./finder.js";
import { repositoryOf } from "./repository.js";

export interface Turn extends Pick<Finding, "trustsIndex"> {
  /** The outcome on the app, if this is the turn of its Storybook. */
  earlier: Outcome | undefined;
}

/** Returns undefined for a run that only compares the pages that were named. */
export async function openFinder(
  finding: Omit<Finding, "targets" | "repository" | "index" | "trustsIndex" | "followsApp" | "leftToStories">,
  checkout: Checkout,
  { earlier, trustsIndex }: Turn,
): Promise<Finder | undefined> {
  const { settings } = finding.run;
  if (hasNamedPages(settings) && !settings.explore) return undefined;
  const isLeft = (target: Target) =>
    earlier?.search?.notFound.some((one) => keyOfTarget(one) === keyOfTarget(target)) ?? true;
  const targets = [
    ...targetsOf(finding.parts),
    ...(finding.tabs[0]?.app.showsStories ? storyTargetsOf(finding.changes) : []),
  ].filter((one) => one.positions.length === 0 || isLeft(one));
  const nextStorybook = trustsIndex && !earlier && !hasNamedPages(settings) && settings.storybook;
  return new Finder({
    ...finding,
    trustsIndex,
    targets,
    repository: repositoryOf(checkout),
    index: await openPageIndex(checkout.gitDir, settings.url),
    followsApp: earlier !== undefined,
    leftToStories: nextStorybook
      ? shownOnlyInStories(await openPageIndex(checkout.gitDir, nextStorybook), targets)
      : [],
  });
}
