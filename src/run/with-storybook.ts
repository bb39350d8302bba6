// A Storybook beside the app has a dev server of its own, so it gets a turn of its own after the app's.
import { STORIES } from "../common/file-kinds.js";
import { hasNamedPages } from "../config/pages.js";
import type { Settings } from "../config/settings.js";
import { storyOf } from "../config/stories.js";
import { keyOfTarget } from "../find/targets.js";
import type { SearchReport } from "../model/report.js";
import type { Outcome } from "./assemble-report.js";

export interface Turn {
  /** The outcome on the app, if this is the turn of its Storybook. */
  earlier?: Outcome;
  /** The Storybook whose turn follows, if the app need not be searched for what only its stories showed before. */
  nextStorybook?: string | undefined;
}

type Compare = (own: Settings, turn: Turn) => Promise<Outcome>;

/** @param discard Removes the files of the turns so far. */
export async function withStorybook(
  settings: Settings,
  compare: Compare,
  discard: () => Promise<void>,
): Promise<Outcome> {
  const { storybook } = settings;
  if (!storybook) return compare(settings, {});
  const outcome = await takeTurns({ ...settings, storybook }, compare, hasNamedPages(settings) ? undefined : storybook);
  const wasMisled = outcome.search?.notFound.some((one) => outcome.leftToStories?.includes(keyOfTarget(one)));
  if (!wasMisled || outcome.failure) return outcome;
  // The story no longer shows the change, and the app may. A stale index must cost nothing but time.
  await discard();
  return takeTurns({ ...settings, storybook }, compare, undefined);
}

async function takeTurns(
  settings: Settings & { storybook: string },
  compare: Compare,
  nextStorybook: Turn["nextStorybook"],
): Promise<Outcome> {
  const ofApp = { ...settings, pages: settings.pages.filter(({ path }) => !storyOf(path)) };
  const ofStorybook: Settings = {
    ...settings,
    url: settings.storybook,
    app: "storybook",
    pages: settings.pages.filter(({ path }) => storyOf(path)),
    collection: undefined,
    rebuild: undefined,
    themeSwitch: {},
  };
  if (hasNamedPages(settings) && !hasNamedPages(ofApp)) return compare(ofStorybook, {});

  const app = await compare(ofApp, { nextStorybook });
  const isLeft = app.search && (app.search.notFound.length > 0 || app.changes.some(({ path }) => STORIES.test(path)));
  if (app.failure || !(hasNamedPages(settings) ? hasNamedPages(ofStorybook) : isLeft)) return app;
  return compare(ofStorybook, { earlier: app }).then(
    (stories) => joined(app, stories),
    (error: unknown) => ({ ...app, failure: { error } }),
  );
}

function joined(app: Outcome, stories: Outcome): Outcome {
  const answers = [app, stories].filter(({ pages }) => pages.length > 0).map(({ facts }) => facts.codeDiffers);
  const codeDiffers = answers.includes(true) || (answers.includes(false) ? false : null);
  return {
    ...app,
    facts: { ...app.facts, codeDiffers, pages: [...app.facts.pages, ...stories.facts.pages] },
    pages: [...app.pages, ...stories.pages],
    search: app.search && stories.search ? joinedSearches(app.search, stories.search) : (app.search ?? stories.search),
    failure: stories.failure,
  };
}

function joinedSearches(app: SearchReport, stories: SearchReport): SearchReport {
  return {
    looks: app.looks + stories.looks,
    ms: app.ms + stories.ms,
    chosen: [...app.chosen, ...stories.chosen],
    notFound: stories.notFound,
    limit: stories.notFound.length > 0 ? (app.limit ?? stories.limit) : undefined,
    failed: [...app.failed, ...stories.failed],
    stopped: [...app.stopped, ...stories.stopped],
  };
}
