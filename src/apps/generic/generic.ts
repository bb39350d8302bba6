import { navigate } from "../../capture/navigate.js";
import { MissingPage, PageFailure } from "../../capture/page-failure.js";
import { UserError } from "../../common/user-error.js";
import type { Adapter, App, Connection } from "../app.js";
import { fetchPage } from "../fetch-page.js";
import { readPage } from "./read-page.js";
import { readCookies } from "./storage-state.js";

/** Any web app: themes by `prefers-color-scheme`, sign-in by a Playwright storage state, and live API data. */
export const generic: Adapter = { kind: "generic", healthPath: "/", recognises: async () => true, connect };

async function connect(connection: Connection, frontPage: string): Promise<App> {
  const { url, settings } = connection;
  const headers = settings.storageState ? { cookie: await readCookies(settings.storageState, url) } : {};
  // A site of several pages may have no front page, or one with no scripts.
  const firstPath = settings.pages[0]?.path ?? "/";
  // A page that cannot be read fails when it is shot, with a better message and at no cost to the others.
  const readDocument = (path: string) => fetchPage(connection, path, headers).catch(() => "");
  return {
    url,
    signIn: settings.storageState ? "The storage state signs the browser in." : "None are used for a generic app.",
    html: frontPage + (firstPath === "/" ? "" : await fetchPage(connection, firstPath, headers)),
    serverMayRead: () => true,
    readDocuments: (paths) =>
      Promise.all(paths.map(async (path) => (await readDocument(path)).replace(/\bnonce="[^"]*"/g, ""))),
    unwatched: [],
    devServerAdvice: {},
    storageState: settings.storageState,
    answersRequests: false,
    scroller: undefined,
    loaders: ['[aria-busy="true"]', '[role="progressbar"]:not([aria-valuenow], [aria-hidden="true"], [hidden])'],
    hide: [],
    fixedText: [],
    listCollection() {
      throw new UserError(`${url} is not Metabase, so it has no collections.`, "Name the pages, or use --pages-from.");
    },
    async open(page, { path }) {
      const response = await navigate(page, url + path);
      const status = response?.status() ?? 200;
      return {
        async inspect() {
          const { isBlank, asksForPassword, hasOverlay } = await page.evaluate(readPage);
          const landed = new URL(page.url());
          const wasSentAway = withoutSlash(landed.pathname) !== withoutSlash(new URL(url + path).pathname);
          const failure =
            statusFailure(status) ??
            (hasOverlay ? overlayFailure() : undefined) ??
            (wasSentAway && asksForPassword ? signInFailure(landed) : undefined);
          return { pending: isBlank ? ["the page to show anything"] : [], failure };
        },
        arrange: async () => false,
        // Styles follow the preference at once, but a script may read it only as it starts.
        switchTheme: async () =>
          page.frames().length === 1 && !(await page.evaluate(() => window.__mbVisualCheck.askedForScheme())),
        themeFailure: async () => undefined,
        close: async () => {},
      };
    },
  };
}

const withoutSlash = (path: string) => path.replace(/\/$/, "");

function statusFailure(status: number): PageFailure | undefined {
  if (status < 400) return undefined;
  const problem = `The server answered with status ${status}.`;
  if (status === 404 || status === 410) return new MissingPage(problem);
  return new PageFailure(problem, status < 500 ? "Sign in with --storage-state." : "See the server's log.");
}

function overlayFailure(): PageFailure {
  return new PageFailure("The page shows the dev server's error overlay.", "Open it in a browser and fix the error.");
}

function signInFailure({ origin, pathname }: URL): PageFailure {
  return new PageFailure(
    `The page redirected to a sign-in form at ${origin}${pathname}.`,
    "Save a signed-in state with `npx playwright codegen --save-storage=state.json`, and give it with --storage-state.",
  );
}
