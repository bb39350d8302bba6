import { z } from "zod";
import { jsonOf } from "../../common/http.js";
import { UserError } from "../../common/user-error.js";
import { pathOfStory } from "../../config/stories.js";
import type { Adapter, App, Connection } from "../app.js";
import { awaitServer } from "../await-server.js";
import { fetchPage } from "../fetch-page.js";
import { onlyReads } from "../only-reads.js";
import { openStory } from "./open-story.js";

const INDEX = "/index.json";
const indexSchema = z.object({
  entries: z.record(z.string(), z.object({ id: z.string(), type: z.string(), importPath: z.string() })),
});

/** Storybook 7 and later. A page is one story, shown without the manager around it. */
export const storybook: Adapter = {
  kind: "storybook",
  healthPath: INDEX,
  recognises: async (_connection, frontPage) => /\bsb-(manager|addons)\//.test(frontPage),
  connect,
};

async function connect(connection: Connection): Promise<App> {
  const { url, settings } = connection;
  const reply = await awaitServer(connection, INDEX);
  const index = indexSchema.safeParse(jsonOf(reply)).data;
  if (!index) {
    throw new UserError(
      `${url}${INDEX} is not a list of stories (status ${reply.status}).`,
      "Check that this is the address of Storybook 7 or later, and look in its terminal for a story that does not parse.",
    );
  }
  const stories = Object.values(index.entries).filter(({ type }) => type === "story");
  return {
    url,
    signIn: "None are used for Storybook.",
    html: await fetchPage(connection, "/iframe.html"),
    // It serves its static folders as they stand, and all else through the bundle.
    serverMayRead: (path) => !/\.([cm]?[jt]sx?|vue|svelte|s?css|less|mdx)$/.test(path),
    readDocuments: async () => [await fetchPage(connection, "/iframe.html")],
    rendersOnServer: false,
    showsStories: true,
    unwatched: [],
    devServerAdvice: {},
    storageState: undefined,
    answersRequests: false,
    // Stories get their data from Mock Service Worker, which throws where it cannot register.
    needsServiceWorkers: true,
    scroller: undefined,
    // No loaders are waited for, because a story may show a spinner on purpose.
    loaders: [],
    hide: [],
    fixedText: [],
    listCollection() {
      throw new UserError(`${url} is a Storybook, which has no collections.`, "Name stories, or name no page at all.");
    },
    listCandidates: async () => stories.map(({ id, importPath }) => ({ path: pathOfStory(id), file: importPath })),
    onlyReads: (request) => onlyReads(request, settings.queries),
    open: (page, request) => openStory(page, url, request, settings.themeSwitch),
  };
}
