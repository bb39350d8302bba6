import type { Page } from "@playwright/test";
import type { Theme, Viewport } from "../model/report.js";
import type { Candidate } from "../model/search.js";
import type { Answerer, TabRequest } from "./gateway.js";
import type { FixedText } from "./in-page/protocol.js";
import type { PageFailure } from "./page-failure.js";

/** What has to be known about an app to take its picture. Each adapter under `apps/` implements it. */
export interface AppDriver {
  /** Without a trailing slash. */
  url: string;
  /** A Playwright storage state that signs the browser in. */
  storageState: string | undefined;
  /** For an app behind basic authentication. */
  httpCredentials?: { username: string; password: string; origin: string };
  /** Whether the adapter answers some of a page's requests itself, through `intercept`. */
  answersRequests: boolean;
  /**
   * Set if the pages do not work without a service worker. Each side has its own browser context, so they never share
   * one.
   */
  needsServiceWorkers?: true;
  /** The element that scrolls in place of the document. */
  scroller: string | undefined;
  loaders: string[];
  hide: string[];
  fixedText: FixedText[];
  /**
   * Whether a request is known to change nothing. All other requests are blocked while the runner searches for pages.
   */
  onlyReads(request: Omit<TabRequest, "headers">): boolean;
  /** Starts to load a page. */
  open(page: Page, request: PageRequest): Promise<OpenPage>;
}

export interface PageRequest {
  path: string;
  theme: Theme;
  /** A key that is equal for all loads that should see the same data. */
  dataKey: string;
  /** Set if the page is only inspected, not shot. No setting of the user's may then be written. */
  isLook?: boolean;
  /** Lets `answer` handle the requests of this load before they reach the server. */
  intercept(answer: Answerer): void;
}

export interface OpenPage {
  /** Reports what the app is still busy with, and whether it shows something other than the page that was asked for. */
  inspect(): Promise<{ pending: string[]; failure?: PageFailure }>;
  /** Puts the settled page into its standard arrangement for this viewport. Returns whether anything moved. */
  arrange(viewport: Viewport): Promise<boolean>;
  /** Whether the resized page now looks as it would after a fresh load at this width. */
  hasFollowedResize(): Promise<boolean>;
  /** Asks the open page to change theme. Returns false when only a reload can do that. */
  switchTheme(theme: Theme): Promise<boolean>;
  /** Returns the reason if the settled page does not show this theme. */
  themeFailure(theme: Theme): Promise<PageFailure | undefined>;
  /** Prepares for client-side navigation to another path. Returns false, or is absent, if that needs a full load. */
  moveTo?(path: string): boolean;
  /** The pages that the app's router knows. */
  listRoutes?(): Promise<Candidate[]>;
  close(): Promise<void>;
}
