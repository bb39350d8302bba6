import { z } from "zod";
import { jsonOf } from "../../common/http.js";
import { once } from "../../common/once.js";
import { UserError } from "../../common/user-error.js";
import type { Adapter, App, Connection, Replaying } from "../app.js";
import { awaitServer } from "../await-server.js";
import { fetchPage } from "../fetch-page.js";
import { onlyReads } from "../only-reads.js";
import { awaitFrontEnd, lacksTemplate } from "./await-front-end.js";
import { listContent } from "./candidates.js";
import { DEV_SERVER_ADVICE, isBackendFile, isRecentsFile, serverMayRead, UNWATCHED } from "./checkout.js";
import { Client } from "./client.js";
import { listCollection } from "./collection.js";
import { borrowScheme } from "./color-scheme.js";
import { onlyReads as onlyReadsApi } from "./endpoints.js";
import { type Instance, openMetabasePage } from "./open-page.js";
import { recoverSchemes } from "./recover-schemes.js";
import { RememberedFilters } from "./remembered-filters.js";
import { Replay, type ReplayScope } from "./replay.js";
import { ReplyStore } from "./reply-store.js";
import { isForSignedOut } from "./routes.js";
import { signIn } from "./sign-in.js";

const HEALTH = "/api/health";
const PROPERTIES = "/api/session/properties";
const propertiesSchema = z.object({ "has-user-setup": z.boolean().nullish(), "color-scheme": z.unknown().optional() });

const testId = (id: string) => `[data-testid="${id}"]`;

const QUIRKS = {
  storageState: undefined,
  signIn: "Signed in to Metabase.",
  answersRequests: true,
  rendersOnServer: false,
  serverMayRead,
  unwatched: UNWATCHED,
  devServerAdvice: DEV_SERVER_ADVICE,
  scroller: `main, ${testId("embed-frame")}`,
  // The skeletons of lazy charts have no test id.
  loaders: [testId("loading-indicator"), ".mb-mantine-Loader-root", ".mb-mantine-Skeleton-root[data-visible]"],
  // Toasts, and the panel of syncs and uploads.
  hide: [testId("undo-list"), testId("status-root-container")],
  fixedText: [
    { selector: testId("greeting-message"), text: "Hello there" },
    // Metabot's title has no test id. The sidebar's chat uses the same outer one, with no button inside.
    {
      selector: `${testId("metabot-empty-chat-info")}:has(${testId("metabot-send-message")}) > :first-child > :last-child`,
      text: "What would you like to know?",
    },
    { selector: testId("execution-time"), text: "100 ms" },
    {
      selector: `${testId("revision-history-button")}, ${testId("revision-history-text")}`,
      text: "Edited a while ago",
    },
  ],
} satisfies Partial<App>;

export const metabase: Adapter = { kind: "metabase", healthPath: HEALTH, recognises, connect, recover: recoverSchemes };

async function recognises(connection: Connection, frontPage: string): Promise<boolean> {
  if (frontPage.includes("_metabaseBootstrap")) return true;
  if (!lacksTemplate(frontPage) && !(await hasMetabaseHealth(connection))) return false;
  // `connect` waits too, but `doctor` needs the wait here, where it applies a short time limit.
  await awaitFrontEnd(connection);
  return true;
}

/**
 * While Metabase starts, it serves a splash page with none of its usual tags. Only the health endpoint identifies it
 * then.
 */
async function hasMetabaseHealth({ url, settings, host }: Connection): Promise<boolean> {
  const health = await new Client(url, settings.timeoutMs).call(HEALTH, { signal: host.signal });
  return "x-metabase-version" in health.headers || Object(jsonOf(health)).status === "initializing";
}

async function connect(connection: Connection): Promise<App> {
  const { url, replay, host } = connection;
  await awaitServer(connection, HEALTH);
  await awaitFrontEnd(connection);
  const entered = await enter(connection);
  const content = once(() => listContent(entered.client, host.signal));
  const instance = { ...entered, content, filters: new RememberedFilters(entered.client, host.progress) };
  connection.defer(() => instance.filters.finish());
  const store = replay && new ReplyStore(replay.dir);
  const scope = replay && scopeOf(replay);
  return {
    ...QUIRKS,
    url,
    html: await fetchPage(connection, "/"),
    listCollection: (id) => listCollection(instance.client, id, host.signal),
    sharesData: scope === "all",
    async isSignedIn() {
      const isAnonymous = Object.keys(entered.client.authHeaders).length === 0;
      return isAnonymous || (await entered.client.call("/api/user/current", { signal: host.signal })).status !== 401;
    },
    listCandidates: async () => (await content()).candidates,
    onlyReads: (request) =>
      onlyReads(request, connection.settings.queries) ||
      (request.url.startsWith(`${url}/`) && onlyReadsApi({ ...request, path: request.url.slice(url.length) })),
    // Every page has the same HTML. Apart from the files that it names, it holds only settings and a nonce.
    readDocuments: async () => [String((await fetchPage(connection, "/")).match(/\b(src|href)="[^"]*"/g))],
    open: (page, request) =>
      openMetabasePage(page, instance, request, store && scope && new Replay(store, request.dataKey, scope)),
  };
}

function scopeOf({ changedPaths }: Replaying): ReplayScope | undefined {
  if (!changedPaths) return "recents";
  // Replaying the reply would hide the effect of a change to the backend code that produces it.
  if (changedPaths.some(isRecentsFile)) return undefined;
  return changedPaths.some(isBackendFile) ? "recents" : "all";
}

async function enter(connection: Connection): Promise<Omit<Instance, "filters" | "content">> {
  const { url, settings, host } = connection;
  const { signal } = host;
  const anonymous = new Client(url, settings.timeoutMs);
  if ((await anonymous.get(PROPERTIES, propertiesSchema, signal))["has-user-setup"] === false) {
    throw new UserError(`${url} has not been set up: its pages redirect to /setup.`, "Finish the setup in a browser.");
  }
  const { pages, collection } = settings;
  if (!collection && pages.length > 0 && pages.every(({ path }) => isForSignedOut(path))) {
    return { client: anonymous, hasSetting: false, setTheme: undefined };
  }

  const account = await signIn(anonymous, connection);
  // Look for the key in the list of settings. Requesting an unknown setting gives 500 or 403, which looks like any
  // failure.
  const hasSetting = "color-scheme" in (await account.client.get(PROPERTIES, propertiesSchema, signal));
  return {
    client: account.client,
    hasSetting,
    setTheme: hasSetting ? await borrowScheme(account, connection) : undefined,
  };
}
