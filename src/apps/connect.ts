import { UserError } from "../common/user-error.js";
import type { App, Connection } from "./app.js";
import { awaitServer } from "./await-server.js";
import { connectGeneric } from "./generic/generic.js";
import { connectMetabase, looksLikeMetabase } from "./metabase/metabase.js";

const MOST_REDIRECTS = 5;

/** Waits for the app, works out what it is, and signs in. */
export async function connectApp(connection: Connection): Promise<App> {
  const { app, pages } = connection.settings;
  const front = await fetchPage(connection, "/");
  if (app === "metabase" || (app === "auto" && (await looksLikeMetabase(connection, front)))) {
    return connectMetabase(connection, () => fetchPage(connection, "/"));
  }
  // A site of several pages may have no front page, or one with no scripts.
  const firstPath = pages[0]?.path ?? "/";
  return connectGeneric(connection, front + (firstPath === "/" ? "" : await fetchPage(connection, firstPath)));
}

async function fetchPage(connection: Connection, path: string): Promise<string> {
  const { origin } = new URL(connection.url);
  let address = new URL(connection.url + path);
  for (let redirects = 0; ; redirects++) {
    const reply = await awaitServer({ ...connection, url: origin }, address.pathname + address.search);
    const { location } = reply.headers;
    if (!location || !URL.canParse(location, address.href) || redirects === MOST_REDIRECTS)
      return reply.body.toString();
    address = new URL(location, address);
    if (address.origin === origin) continue;
    // A storage state may well get the browser past a sign-in page that lies elsewhere.
    if (connection.settings.storageState) return "";
    throw new UserError(
      `${connection.url} redirects to ${address.origin}.`,
      "If that is the app, give its address with --url. If it is a sign-in page, use --storage-state.",
    );
  }
}
