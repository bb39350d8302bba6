import type { Browser, LaunchOptions } from "@playwright/test";
import { messageOf, UserError } from "../common/user-error.js";
import type { Settings } from "../config/settings.js";
import { findBrowser } from "./find-browser.js";
import { loadPlaywright } from "./load-playwright.js";

export const LONGEST_CLOSE_MS = 10_000;

const CHROMIUM_ARGS = [
  // Without this, 8 to 30 pixels differ in one load of three.
  "--disable-partial-raster",
  // GIFs keep their first frame. The flag replaces Playwright's, so its settings for a mouse are repeated.
  "--blink-settings=imageAnimationPolicy=2,primaryHoverType=2,availableHoverTypes=2,primaryPointerType=4,availablePointerTypes=4",
];

type BrowserSettings = Pick<Settings, "browser" | "browserPath" | "browserPathSetBy" | "browserServer" | "timeoutMs">;

export async function launchBrowser(settings: BrowserSettings): Promise<Browser> {
  const { browser: name, browserPath, browserPathSetBy, browserServer, timeoutMs } = settings;
  const playwright = loadPlaywright();
  const options: LaunchOptions = {
    args: name === "chromium" ? CHROMIUM_ARGS : [],
    firefoxUserPrefs: { "image.animation_mode": "none" },
    // Playwright's handlers would end the process before the user's work is back.
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
  };

  if (browserServer) {
    const headers = { "x-playwright-launch-options": JSON.stringify({ ...options, executablePath: browserPath }) };
    // Lets a browser on another machine reach this machine's localhost.
    const connection = playwright[name].connect(browserServer, {
      headers,
      exposeNetwork: "<loopback>",
      timeout: timeoutMs,
    });
    return connection.catch((error: unknown) => {
      throw new UserError(
        `Could not use the browser server at ${new URL(browserServer).origin}: ${firstLine(error)}`,
        "Start it with `npx playwright run-server --unsafe`, of the same Playwright version as this tool.",
      );
    });
  }

  const executablePath = await findBrowser(name, browserPath, browserPathSetBy);
  return playwright[name].launch({ ...options, executablePath }).catch((error: unknown) => {
    throw new UserError(
      `Could not start ${executablePath ?? name}: ${firstLine(error)}`,
      `Set ${browserPathSetBy ?? "MB_VISUAL_BROWSER"} to a browser that starts, or run \`npx playwright install --with-deps ${name}\`.`,
    );
  });
}

export function describeBrowser(browser: Browser) {
  return { name: browser.browserType().name(), version: browser.version(), platform: process.platform };
}

/** Playwright's messages open with the name of the call and end with its log. */
export function firstLine(error: unknown): string {
  return (messageOf(error).split("\n")[0] ?? "").replace(/^\w+\.\w+: /, "");
}

export function browserCrash(): UserError {
  return new UserError("The browser crashed or was closed.", "Run again. If it recurs, check the free memory.");
}
