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
  /** Its pages do not work without one. The sides never share it, since each has its own browser context. */
  needsServiceWorkers?: true;
  /** The element that scrolls in place of the document. */
  scroller: string | undefined;
  loaders: string[];
  hide: string[];
  fixedText: FixedText[];
  /** Whether a request is known not to change anything. Any other is stopped while the runner looks around. */
  onlyReads(request: Omit<TabRequest, "headers">): boolean;
  /** Starts to load a page. */
  open(page: Page, request: PageRequest): Promise<OpenPage>;
}

export interface PageRequest {
  path: string;
  theme: Theme;
  /** The same for every load that should see the same data. */
  dataKey: string;
  /** Nothing will be shot, so no setting of the user's may be written. */
  isLook?: boolean;
  /** Has the requests of this load put to `answer` first. */
  intercept(answer: Answerer): void;
}

export interface OpenPage {
  /** What the app is still doing, and whether it shows something other than the page asked for. */
  inspect(): Promise<{ pending: string[]; failure?: PageFailure }>;
  /** Puts the settled page into its standard arrangement for this viewport. Says whether anything moved. */
  arrange(viewport: Viewport): Promise<boolean>;
  /** Whether the settled page is now as a load at its new width would leave it. */
  hasFollowedResize(): Promise<boolean>;
  /** Asks the open page to change theme. False when only a reload can do that. */
  switchTheme(theme: Theme): Promise<boolean>;
  /** Why the settled page does not show this theme, if it does not. */
  themeFailure(theme: Theme): Promise<PageFailure | undefined>;
  /** Gets ready for the page's own router to go to another path. False, or absent, where that takes a load. */
  moveTo?(path: string): boolean;
  /** The pages that the app's router knows. */
  listRoutes?(): Promise<Candidate[]>;
  close(): Promise<void>;
}
