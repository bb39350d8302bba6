// A Storybook beside the app has a dev server of its own, so it gets a turn of its own after the app's.
import { STORIES } from "../common/file-kinds.js";
import { hasNamedPages } from "../config/pages.js";
import type { Settings } from "../config/settings.js";
import { storyOf } from "../config/stories.js";
import { keyOfTarget } from "../find/targets.js";
import type { SearchReport } from "../model/report.js";
import type { Outcome } from "./assemble-report.js";

export async function withStorybook(
  settings: Settings,
  compare: (own: Settings, earlier?: Outcome) => Promise<Outcome>,
): Promise<Outcome> {
  if (!settings.storybook) return compare(settings);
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
  if (hasNamedPages(settings) && !hasNamedPages(ofApp)) return compare(ofStorybook);

  const app = await compare(ofApp);
  const isLeft = app.search && (app.search.notFound.length > 0 || app.changes.some(({ path }) => STORIES.test(path)));
  if (app.failure || app.wasMisled || !(hasNamedPages(settings) ? hasNamedPages(ofStorybook) : isLeft)) return app;
  return compare(ofStorybook, app).then(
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
    wasMisled:
      stories.wasMisled || stories.search?.notFound.some((one) => app.leftToStories?.includes(keyOfTarget(one))),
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
