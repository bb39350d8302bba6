import type { Page } from "@playwright/test";
import type { OpenPage, PageRequest } from "../../capture/app-driver.js";
import { navigate } from "../../capture/navigate.js";
import { MissingPage, PageFailure } from "../../capture/page-failure.js";
import type { Connection } from "../app.js";
import { readPage, setDarkSwitch } from "./read-page.js";
import { applyThemeSwitch } from "./theme-switch.js";

const SIGN_IN_PATH = /(log|sign)[-_]?[io]n|auth|session/i;

export async function openPage(
  page: Page,
  url: string,
  request: PageRequest,
  settings: Connection["settings"],
): Promise<OpenPage> {
  let { path, theme } = request;
  const isThemeConfigured = Object.keys(settings.themeSwitch).length > 0;
  const response = await navigate(page, await applyThemeSwitch(page, url + path, settings.themeSwitch[theme]));
  const status = response?.status() ?? 200;
  let hasSetDarkSwitch = false;
  const chooseDark = async () => {
    const isSet = theme === "dark" && !isThemeConfigured && (await page.evaluate(setDarkSwitch));
    hasSetDarkSwitch ||= isSet;
    return isSet;
  };
  return {
    async inspect() {
      const { isBlank, asksForPassword, isSignInForm, hasOverlay } = await page.evaluate(readPage);
      const landed = new URL(page.url());
      const wasSentAway = withoutSlash(landed.pathname) !== withoutSlash(new URL(url + path).pathname);
      // Without a storage state, the form may well be the page that was meant.
      const isSignedOut = isSignInForm && settings.storageState !== undefined && !SIGN_IN_PATH.test(path);
      const failure =
        statusFailure(status) ??
        (hasOverlay ? overlayFailure() : undefined) ??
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
      if (needsLoad || (await page.evaluate(() => window.__mbVisualCheck.askedForScheme()))) return false;
      theme = next;
      await chooseDark();
      return true;
    },
    moveTo(next) {
      path = next;
      return status < 400;
    },
    themeFailure: async () => undefined,
    close: async () => {},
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

function signInFailure(what: string): PageFailure {
  return new PageFailure(
    `The page ${what}.`,
    "Save a signed-in state with `npx playwright codegen --save-storage=state.json`, and give it with --storage-state.",
  );
}
