import type { ConsoleMessage, Page } from "@playwright/test";
import type { OpenPage, PageRequest } from "../../capture/app-driver.js";
import { navigate } from "../../capture/navigate.js";
import { MissingPage, PageFailure } from "../../capture/page-failure.js";
import { printable } from "../../common/text.js";
import type { Theme } from "../../model/report.js";
import type { Connection } from "../app.js";
import { skipImageOptimiser } from "./image-optimiser.js";
import { readPage, readsThemeAtStart, setDarkSwitch } from "./read-page.js";
import { applyThemeSwitch } from "./theme-switch.js";

const SIGN_IN_PATH = /(log|sign)[-_]?[io]n|auth|session/i;
const MEANT_TO_BE_MISSING = /404|not[-_]?found/i;
/** Vue Router shows the app's frame around nothing, and only warns. */
const NO_ROUTE = /^\[Vue Router warn\]: No match found for location with path "([^"?#]*)/;

/** Mantine takes its theme from storage, and its scripts would not notice an attribute that we set. */
const mantineSwitch = (theme: Theme) => ({ localStorage: { "mantine-color-scheme-value": theme } });

export async function openPage(
  page: Page,
  url: string,
  request: PageRequest,
  settings: Connection["settings"],
): Promise<OpenPage> {
  let { path, theme } = request;
  const isThemeConfigured = Object.keys(settings.themeSwitch).length > 0;
  request.intercept(skipImageOptimiser);
  const unrouted = new Set<string | undefined>();
  const noteUnrouted = (message: ConsoleMessage) => unrouted.add(NO_ROUTE.exec(message.text())?.[1]);
  page.on("console", noteUnrouted);
  const themeSwitch = isThemeConfigured ? settings.themeSwitch[theme] : mantineSwitch(theme);
  const response = await navigate(page, await applyThemeSwitch(page, url + path, themeSwitch));
  const status = response?.status() ?? 200;
  let hasSetDarkSwitch = false;
  const chooseDark = async () => {
    const isSet = theme === "dark" && !isThemeConfigured && (await page.evaluate(setDarkSwitch));
    hasSetDarkSwitch ||= isSet;
    return isSet;
  };
  return {
    async inspect() {
      const { isBlank, asksForPassword, isSignInForm, overlay, notFound } = await page.evaluate(readPage);
      const landed = new URL(page.url());
      const wasSentAway = withoutSlash(landed.pathname) !== withoutSlash(new URL(url + path).pathname);
      // Without a storage state, the user may have meant to shoot the sign-in form itself.
      const isSignedOut = isSignInForm && settings.storageState !== undefined && !SIGN_IN_PATH.test(path);
      const failure =
        statusFailure(status) ??
        (overlay === undefined ? undefined : overlayFailure(overlay)) ??
        (MEANT_TO_BE_MISSING.test(path) ? undefined : notFoundFailure(notFound, unrouted.has(landed.pathname))) ??
        (wasSentAway && asksForPassword
          ? signInFailure(`redirected to a sign-in form at ${landed.origin}${landed.pathname}`)
          : undefined) ??
        (isSignedOut
          ? signInFailure("shows a sign-in form, so the storage state did not sign the browser in")
          : undefined);
      return { pending: isBlank ? ["the page to show anything"] : [], failure };
    },
    arrange: chooseDark,
    hasFollowedResize: () => page.evaluate(() => !window.__mbVisualCheck.missedResize()),
    async switchTheme(next) {
      // Styles follow the preference at once, but a script may read it only as it starts.
      const needsLoad = isThemeConfigured || hasSetDarkSwitch || page.frames().length > 1;
      if (needsLoad || (await page.evaluate(readsThemeAtStart))) return false;
      theme = next;
      await chooseDark();
      return true;
    },
    moveTo(next) {
      path = next;
      return status < 400;
    },
    themeFailure: async () => undefined,
    close: async () => void page.off("console", noteUnrouted),
  };
}

const withoutSlash = (path: string) => path.replace(/\/$/, "");

function statusFailure(status: number): PageFailure | undefined {
  if (status < 400) return undefined;
  const problem = `The server answered with status ${status}.`;
  if (status === 404 || status === 410) return new MissingPage(problem);
  return new PageFailure(problem, status < 500 ? "Sign in with --storage-state." : "See the server's log.");
}

function overlayFailure(message: string): PageFailure {
  const quote = printable(message.trim().split("\n")[0]!.slice(0, 300));
  return new PageFailure(
    `The page shows the dev server's error overlay${quote ? `: ${quote}` : "."}`,
    "Open it in a browser and fix the error.",
  );
}

/** An app that routes in the browser answers every path with 200, so only the page can tell that it does not exist. */
function notFoundFailure(words: string | undefined, hasNoRoute: boolean): PageFailure | undefined {
  if (words === undefined && !hasNoRoute) return undefined;
  return new MissingPage(
    words === undefined ? "The app's router has no such route." : `The page says "${printable(words)}".`,
    "Check the path. To compare the app's not-found page itself, use a path with 404 in it.",
  );
}

function signInFailure(what: string): PageFailure {
  return new PageFailure(
    `The page ${what}.`,
    "Save a signed-in state with `npx playwright codegen --save-storage=state.json`, and give it with --storage-state.",
  );
}
