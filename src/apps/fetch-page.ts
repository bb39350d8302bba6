import { UserError } from "../common/user-error.js";
import type { Connection } from "./app.js";
import { awaitServer } from "./await-server.js";

const MOST_REDIRECTS = 5;

/** The HTML of a page, once the server is up. Redirects are followed within the app's origin. */
export async function fetchPage(connection: Connection, path: string, headers = {}): Promise<string> {
  const { origin } = new URL(connection.url);
  let address = new URL(connection.url + path);
  for (let redirects = 0; ; redirects++) {
    const reply = await awaitServer({ ...connection, url: origin }, address.pathname + address.search, headers);
    const { location } = reply.headers;
    if (!location || !URL.canParse(location, address.href) || redirects === MOST_REDIRECTS)
      return reply.body.toString();
    address = new URL(location, address);
    if (address.origin === origin) continue;
    // The sign-in page is on another origin, but the storage state may well let the browser skip it.
    if (connection.settings.storageState) return "";
    throw new UserError(
      `${connection.url} redirects to ${address.origin}.`,
      "If that is the app, give its address with --url. If it is a sign-in page, use --storage-state.",
    );
  }
}
