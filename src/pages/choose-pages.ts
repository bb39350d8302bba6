import type { App } from "../apps/app.js";
import { UserError } from "../common/user-error.js";
import { withPages } from "../config/pages.js";
import type { PageTarget, Settings } from "../config/settings.js";
import { pagesOfShard } from "../config/shard.js";

export interface ChosenPages {
  /** Those of other shards included. */
  all: PageTarget[];
  own: PageTarget[];
}

/** The pages that were listed, and those of the collection. None if the run has to find its own. */
export async function choosePages(settings: Settings, app: App): Promise<ChosenPages> {
  const { collection, shard } = settings;
  const { pages } = collection ? withPages(settings, await app.listCollection(collection)) : settings;
  if (pages.length > 0 || !collection) return { all: pages, own: pagesOfShard(pages, shard) };
  throw new UserError(`Collection ${collection} has no dashboards or questions.`, "Choose another, or name pages.");
}
