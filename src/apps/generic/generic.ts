import { forgetBasicAuth, useBasicAuth } from "../../common/basic-auth.js";
import { DEV_TOOLBARS } from "../../common/dev-toolbars.js";
import { UserError } from "../../common/user-error.js";
import type { Adapter, App, Connection } from "../app.js";
import { awaitServer } from "../await-server.js";
import { fetchPage } from "../fetch-page.js";
import { onlyReads } from "../only-reads.js";
import { openPage } from "./open-page.js";
import { readCookies } from "./storage-state.js";

/** Any web app: themes by `prefers-color-scheme`, sign-in by a Playwright storage state, and live API data. */
export const generic: Adapter = { kind: "generic", healthPath: "/", recognises: async () => true, connect };

async function connect(connection: Connection, anonymousPage: string): Promise<App> {
  const { url, settings } = connection;
  const httpCredentials = await answerBasicAuth(connection);
  const frontPage = httpCredentials ? await fetchPage(connection, "/") : anonymousPage;
  const headers = settings.storageState ? { cookie: await readCookies(settings.storageState, url) } : {};
  // A site of several pages may have no front page, or one with no scripts.
  const firstPath = settings.pages[0]?.path ?? "/";
  // Errors are ignored here. The page fails again when it is shot, with a better message, and the other pages go on.
  const readDocument = (path: string) => fetchPage(connection, path, headers).catch(() => "");
  return {
    url,
    signIn: httpCredentials
      ? "The name and password are accepted."
      : settings.storageState
        ? "The storage state signs the browser in."
        : "None are used for a generic app.",
    html: frontPage + (firstPath === "/" ? "" : await fetchPage(connection, firstPath, headers)),
    serverMayRead: () => true,
    readDocuments: (paths) =>
      Promise.all(paths.map(async (path) => (await readDocument(path)).replace(/\bnonce="[^"]*"/g, ""))),
    unwatched: [],
    devServerAdvice: {},
    mayBePolled: true,
    storageState: settings.storageState,
    answersRequests: false,
    scroller: undefined,
    loaders: ['[aria-busy="true"]', '[role="progressbar"]:not([aria-valuenow], [aria-hidden="true"], [hidden])'],
    hide: DEV_TOOLBARS,
    fixedText: [],
    listCollection() {
      throw new UserError(`${url} is not Metabase, so it has no collections.`, "Name the pages, or use --pages-from.");
    },
    listCandidates: async () => [{ path: "/" }],
    rendersOnServer: /\w/.test(frontPage.replace(/<(head|script|noscript|style|template)\b[^]*?<\/\1>|<[^>]*>/gi, "")),
    onlyReads: (request) => onlyReads(request, settings.queries),
    httpCredentials,
    open: (page, request) => openPage(page, url, request, settings),
  };
}

/** If the app asks for basic authentication, gives it the user's name and password for the rest of the run. */
async function answerBasicAuth(connection: Connection): Promise<App["httpCredentials"]> {
  const { url, credentials, variablePrefix: prefix, settings } = connection;
  const isAsked = async () => {
    const { status, headers } = await awaitServer(connection, settings.pages[0]?.path ?? "/");
    return status === 401 && /^basic\b/i.test(String(headers["www-authenticate"]));
  };
  if (!(await isAsked())) return undefined;
  const fix = `Set ${prefix}USERNAME and ${prefix}PASSWORD to a name and password that it accepts.`;
  if (credentials?.kind !== "password") throw new UserError(`${url} asks for basic authentication.`, fix);
  const { username, password } = credentials;
  const { origin } = new URL(url);
  useBasicAuth(origin, username, password);
  connection.defer(async () => forgetBasicAuth(origin));
  if (await isAsked()) throw new UserError(`${url} refused the password of ${username}.`, fix);
  return { username, password, origin };
}
