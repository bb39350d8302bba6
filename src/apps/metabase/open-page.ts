import type { Page } from "@playwright/test";
import type { OpenPage, PageRequest } from "../../capture/app-driver.js";
import { navigate } from "../../capture/navigate.js";
import { PageFailure } from "../../capture/page-failure.js";
import type { Theme } from "../../model/report.js";
import { filledRoute, type Ids } from "./candidates.js";
import type { Client } from "./client.js";
import type { SetTheme } from "./color-scheme.js";
import { closeSidebar, readRoutes, readState, rereadSettings, showsTheme } from "./in-page.js";
import { redirectFailure, SHOWN_ERRORS } from "./page-failures.js";
import { ApiProxy } from "./proxy.js";
import type { RememberedFilters } from "./remembered-filters.js";
import type { Replay } from "./replay.js";
import { isForSignedOut, isShared, markerOf, withThemeInHash } from "./routes.js";

// Up to 40em the sidebar lies over the content.
const WIDEST_WITH_OVERLAY = 640;
// This wait starts after the page has settled, so it is only a safety margin.
const THEME_GRACE_MS = 1500;

export interface Instance {
  client: Client;
  /** False for a Metabase too old to have the colour-scheme setting. Its pages follow the browser's preference. */
  hasSetting: boolean;
  /**
   * Undefined if the setting must not be written. The replies to each page are then edited to hold the scheme we want.
   */
  setTheme: SetTheme | undefined;
  filters: RememberedFilters;
  content(): Promise<{ ids: Ids }>;
}

export async function openMetabasePage(
  page: Page,
  { client, hasSetting, filters, content, ...instance }: Instance,
  request: PageRequest,
  replay: Replay | undefined,
): Promise<OpenPage> {
  let { path } = request;
  const setTheme = request.isLook ? undefined : instance.setTheme;
  const followsSetting = hasSetting && !isForSignedOut(path);
  const addressFor = (theme: Theme) => client.url + (isShared(path) ? withThemeInHash(path, theme) : path);
  let wanted = request.theme;

  const proxy = new ApiProxy({
    url: client.url,
    authHeaders: isForSignedOut(path) ? {} : client.authHeaders,
    replay,
    filters,
    pretendedScheme: () => (followsSetting && !setTheme ? wanted : undefined),
  });
  request.intercept((asked) => proxy.answer(asked));
  const pass = { ...proxy.pass, url: `${client.url}/`, httpOnly: true, sameSite: "Lax" } as const;
  try {
    await Promise.all([page.context().addCookies([pass]), followsSetting && setTheme?.(wanted)]);
    await navigate(page, addressFor(wanted));
  } catch (error) {
    proxy.close();
    throw error;
  }

  return {
    async inspect() {
      const marker = markerOf(path);
      const { hasMarker, isLoadingCards, error } = await page.evaluate(readState, marker);
      const failedRequest = proxy.failures.first;
      // "Not found" and "not permitted" are the reason for a failed request. Any other error on the page is the result
      // of one.
      const isRefused = error === "missing" || error === "forbidden";
      const failure =
        redirectFailure(path, page.url().slice(client.url.length)) ??
        (failedRequest && !isRefused
          ? new PageFailure(failedRequest, "A page without its data proves nothing. Fix that, then run again.")
          : error && SHOWN_ERRORS[error]());
      const pending = [
        ...(hasMarker ? [] : [`the page to appear (${marker})`]),
        ...(isLoadingCards ? ["the dashboard's cards"] : []),
      ];
      return { pending, failure };
    },

    async arrange({ width }) {
      replay?.settled();
      return width <= WIDEST_WITH_OVERLAY && page.evaluate(closeSidebar);
    },

    hasFollowedResize: async () => true,

    async switchTheme(theme) {
      wanted = theme;
      if (isShared(path)) {
        // The page may have rewritten its query, and changing that back would reload it.
        await page.evaluate((address) => location.replace(address), withThemeInHash(page.url(), theme));
      }
      if (!followsSetting) return true;
      await setTheme?.(theme);
      return page.evaluate(rereadSettings);
    },

    async themeFailure(theme) {
      if (await page.evaluate(showsTheme, theme)) return undefined;
      try {
        await page.waitForFunction(showsTheme, theme, { timeout: THEME_GRACE_MS });
        return undefined;
      } catch {
        return new PageFailure(
          hasSetting || isForSignedOut(path)
            ? `The page did not take the ${theme} theme.`
            : `This Metabase has no color-scheme setting, and the page does not follow the browser's ${theme} preference either.`,
          `Dark mode needs Metabase 57 or later. To compare what there is, use --theme ${theme === "dark" ? "light" : "dark"}.`,
        );
      }
    },

    moveTo(next) {
      if (isForSignedOut(path) || isForSignedOut(next)) return false;
      path = next;
      proxy.failures.forget();
      return true;
    },

    async listRoutes() {
      const [routes, { ids }] = await Promise.all([page.evaluate(readRoutes), content()]);
      return routes.flatMap(({ pattern, names }) => {
        const filled = filledRoute(pattern, ids);
        return filled ? { path: filled, names } : [];
      });
    },

    close: async () => proxy.close(),
  };
}
