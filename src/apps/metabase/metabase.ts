import { join } from "node:path";
import { z } from "zod";
import { UserError } from "../../common/user-error.js";
import type { App, Connection } from "../app.js";
import { awaitServer } from "../await-server.js";
import { jsonOf } from "../http.js";
import { Client } from "./client.js";
import { listCollection } from "./collection.js";
import { borrowScheme } from "./color-scheme.js";
import { type Instance, openMetabasePage } from "./open-page.js";
import { Replay } from "./replay.js";
import { isForSignedOut } from "./routes.js";
import { signIn } from "./sign-in.js";

const PROPERTIES = "/api/session/properties";
const propertiesSchema = z.object({ "has-user-setup": z.boolean().nullish(), "color-scheme": z.unknown().optional() });

const testId = (id: string) => `[data-testid="${id}"]`;

const QUIRKS = {
  storageState: undefined,
  reusesTab: true,
  scroller: `main, ${testId("embed-frame")}`,
  // The skeletons of lazy charts have no test id.
  loaders: [testId("loading-indicator"), ".mb-mantine-Loader-root", ".mb-mantine-Skeleton-root[data-visible]"],
  // Toasts, and the panel of syncs and uploads.
  hide: [testId("undo-list"), testId("status-root-container")],
  fixedText: [
    { selector: testId("greeting-message"), text: "Hello there" },
    { selector: testId("execution-time"), text: "100 ms" },
    {
      selector: `${testId("revision-history-button")}, ${testId("revision-history-text")}`,
      text: "Edited a while ago",
    },
  ],
} satisfies Partial<App>;

/** While Metabase starts, its pages are a splash with none of the usual tags, and only its health says what it is. */
export async function looksLikeMetabase({ url, settings, signal }: Connection, html: string): Promise<boolean> {
  if (html.includes("_metabaseBootstrap")) return true;
  const health = await new Client(url, settings.timeoutMs).call("/api/health", { signal });
  return "x-metabase-version" in health.headers || Object(jsonOf(health)).status === "initializing";
}

export async function connectMetabase(connection: Connection, fetchHtml: () => Promise<string>): Promise<App> {
  const { replay, signal } = connection;
  await awaitServer(connection, "/api/health");
  const [instance, html] = [await enter(connection), await fetchHtml()];
  return {
    ...QUIRKS,
    kind: "metabase",
    html,
    listCollection: (id) => listCollection(instance.client, id, signal),
    open: (page, { path, theme, visit }) =>
      openMetabasePage(page, instance, {
        path,
        theme,
        replay: replay && new Replay(join(replay.dir, visit), replay.scope),
      }),
  };
}

async function enter(connection: Connection): Promise<Instance> {
  const { url, settings, signal } = connection;
  const anonymous = new Client(url, settings.timeoutMs);
  if ((await anonymous.get(PROPERTIES, propertiesSchema, signal))["has-user-setup"] === false) {
    throw new UserError(`${url} has not been set up: its pages redirect to /setup.`, "Finish the setup in a browser.");
  }
  const { pages, collection } = settings;
  if (!collection && pages.length > 0 && pages.every(({ path }) => isForSignedOut(path))) {
    return { client: anonymous, hasSetting: false, setTheme: undefined };
  }

  const account = await signIn(anonymous, connection);
  // Asking for the setting itself cannot tell an old Metabase from a failure: an unknown one gives 500 or 403.
  const hasSetting = "color-scheme" in (await account.client.get(PROPERTIES, propertiesSchema, signal));
  return {
    client: account.client,
    hasSetting,
    setTheme: hasSetting ? await borrowScheme(account, connection) : undefined,
  };
}
