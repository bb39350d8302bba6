// What a run is told to do, once flags, environment, config file and defaults are merged and checked.
import type { Page } from "@playwright/test";
import type { AppKind } from "../model/app-kinds.js";
import type { Theme, Viewport } from "../model/report.js";

export interface Scenario {
  name: string;
  /** For file names: a-z, digits and hyphens, distinct within the page, and never default, hover or focus. */
  slug: string;
  steps: (page: Page) => Promise<unknown>;
  /** Set for a state that a search found: the one viewport at which it is shot. Its writes are blocked. */
  foundAt?: string;
}

export interface PageRules {
  /** Selectors to paint over. */
  mask: string[];
  /** Selectors to make invisible. They keep their space. */
  hide: string[];
  crop: string | undefined;
  waitFor: string[];
  waitForText: string[];
}

export interface PagePlan extends PageRules {
  /** Starts with a slash and is appended to the app's URL. It may have a query and a hash. */
  path: string;
  scenarios: Scenario[];
}

export interface PageTarget extends PagePlan {
  /** The page's folder in the run, distinct from every other page's even where case is ignored. */
  folder: string;
  /** Set if a search found the page, and the user did not name it. Its writes are blocked. */
  isFound?: true;
}

export type BeforeSource =
  /** A `snapshot` is a commit of the working tree as `migrate` found it. */
  | { kind: "git"; base?: string; since?: string; snapshot?: string }
  | { kind: "url"; url: string }
  | { kind: "baseline"; dir: string };

export type Credentials =
  | { kind: "password"; username: string; password: string }
  | { kind: "api-key"; key: string }
  | { kind: "session"; id: string };

export interface Tolerance {
  /** pixelmatch's colour distance, 0 to 1. */
  threshold: number;
  /** How many pixels may differ. */
  pixels: number;
}

/** How an app that is not Metabase is told to show a theme. Each maps names to values. */
export interface ThemeSwitch {
  query?: Record<string, string>;
  cookies?: Record<string, string>;
  localStorage?: Record<string, string>;
}

export type FailOn = "changed" | "unstable" | "never";

/** Every file and folder here is an absolute path. */
export interface Settings {
  cwd: string;
  /** Without a trailing slash. */
  url: string;
  app: "auto" | AppKind;
  /** The address of a Storybook that is used beside the app. */
  storybook: string | undefined;
  credentials: Credentials | undefined;
  /**
   * The credentials for --before-url: its own, or else the app's username and password. The app's key or session is
   * never used.
   */
  beforeCredentials: Credentials | undefined;
  storageState: string | undefined;
  before: BeforeSource;

  /** Every page of the run, those of other shards included. */
  pages: PageTarget[];
  /**
   * Every page that the config describes, even if it is not in this run. A page found in a collection takes its rules
   * from here.
   */
  describedPages: PagePlan[];
  collection: string | undefined;
  /** Whether to look behind clicks on the pages that were named. With no page, a run always does. */
  explore: boolean;
  findTimeMs: number;
  findPages: number;
  /** The paths to which a POST only reads. */
  queries: string[];
  /** The rules that hold for every page, including those found in a collection. */
  pageRules: PageRules;
  shard: { index: number; total: number } | undefined;
  themes: Theme[];
  themeSwitch: Partial<Record<Theme, ThemeSwitch>>;
  viewports: Viewport[];
  /** Whether hover and focus are compared too. */
  states: boolean;

  browser: "chromium" | "firefox" | "webkit";
  browserPath: string | undefined;
  /** The flag, variable or key that gave the browser's path, for messages. */
  browserPathSetBy: string | undefined;
  /** The WebSocket address of `playwright run-server`. */
  browserServer: string | undefined;
  locale: string;
  timeZone: string;
  maxHeight: number;
  /** The limit on each wait: for the server, a build, or a page to settle. */
  timeoutMs: number;
  rebuild: string | undefined;
  /** Where the rebuild command runs: beside the config file if that names it, and otherwise in `cwd`. */
  rebuildCwd: string;
  /** Whether both sides get the same API replies. */
  replay: boolean;
  /** Others use the account at the same time, so its colour scheme must not be written. */
  sharedAccount: boolean;
  tolerance: Tolerance;

  out: string;
  reportBudgetBytes: number;
  failOn: FailOn;
  failOnFindings: boolean;
  allowEmpty: boolean;
  requireSeen: boolean;
  acceptSnaps: boolean;
  disabledRules: string[];
  /** Files that were read to make these settings. The stash leaves them in place. */
  ownFiles: string[];
}
