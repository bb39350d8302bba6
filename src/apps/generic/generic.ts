import { readFile } from "node:fs/promises";
import { z } from "zod";
import { navigate } from "../../capture/navigate.js";
import { MissingPage, PageFailure } from "../../capture/page-failure.js";
import { keepSecret } from "../../common/secrets.js";
import { codeOf, UserError } from "../../common/user-error.js";
import type { App, Connection } from "../app.js";
import { readPage } from "./read-page.js";

// Shorter values in a storage state are flags and preferences, not tokens.
const SHORTEST_TOKEN = 16;
const valuesSchema = z.array(z.object({ value: z.string() })).default([]);
const storageStateSchema = z.object({
  cookies: valuesSchema,
  origins: z.array(z.object({ localStorage: valuesSchema })).default([]),
});

/** Any web app: themes by `prefers-color-scheme`, sign-in by a Playwright storage state, and live API data. */
export async function connectGeneric({ url, settings }: Connection, html: string): Promise<App> {
  if (settings.storageState) await checkStorageState(settings.storageState);
  return {
    kind: "generic",
    html,
    storageState: settings.storageState,
    // Nothing is known of its caching or storage, so no load may inherit any.
    reusesTab: false,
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
        // An app may read the preference only as it starts.
        switchTheme: async () => false,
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

/** No message quotes the file, since it holds sessions. */
async function checkStorageState(file: string): Promise<void> {
  try {
    const { cookies, origins } = storageStateSchema.parse(JSON.parse(await readFile(file, "utf8")));
    for (const { value } of [...cookies, ...origins.flatMap(({ localStorage }) => localStorage)]) {
      if (value.length >= SHORTEST_TOKEN) keepSecret(value);
    }
  } catch (error) {
    throw new UserError(
      codeOf(error) ? `${file} cannot be read (${codeOf(error)}).` : `${file} is not a Playwright storage state.`,
      "Save one with `npx playwright codegen --save-storage=<file>`.",
    );
  }
}
