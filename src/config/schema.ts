// What users write: in a config file, or as the options of `check()`.
import type { Page } from "@playwright/test";
import type { AppKind } from "../model/app-kinds.js";
import type { RuleId } from "../model/rules.js";
import type { ThemeSwitch } from "./settings.js";

export interface RulesConfig {
  /** Selectors of elements to paint over. */
  mask?: string | string[];
  /** Selectors of elements to make invisible. They keep their space. */
  hide?: string | string[];
  /** The selector of the one element to compare, instead of the whole page. */
  crop?: string;
  /** Selectors that must be visible before a shot. */
  waitFor?: string | string[];
  /** Text that must be visible before a shot. */
  waitForText?: string | string[];
}

export interface PageConfig extends RulesConfig {
  /** A path such as `/dashboard/1`, or a whole URL. */
  path: string;
  /** More states to compare, by name. The steps run alike on both sides, once the page has settled. */
  scenarios?: Record<string, (page: Page) => unknown>;
}

export interface ViewportConfig {
  /** Appears in file names. Default: the size. */
  name?: string;
  width: number;
  height: number;
  /** Device pixels for each CSS pixel. Default 1. */
  scale?: number;
}

/** Relative paths in a config file are relative to that file. */
export interface Config extends RulesConfig {
  /** The app, with its sub-path if it has one. Default `http://localhost:3000`. */
  url?: string;
  /** What kind of app it is. Default `auto`. */
  app?: "auto" | AppKind;
  /** The address of a Storybook, for the stories among the pages and for what no page of the app shows. */
  storybook?: string;
  /** A Playwright storage state file, to sign in to an app that is not Metabase. */
  storageState?: string;

  /** "Before" is the merge base of this ref and `HEAD`. Default: `HEAD`, so the uncommitted changes. */
  base?: string;
  /** "Before" is the last first-parent commit before a time, such as `24 hours ago`. */
  since?: string;
  /** "Before" is a second running instance. */
  beforeUrl?: string;
  /** "Before" is the "after" side of the earlier run in this folder. */
  baseline?: string;

  /** The pages to compare when the command line names none. Default: those that show the change. */
  pages?: string | (string | PageConfig)[];
  /** Files that list more pages, one a line. */
  pagesFrom?: string | string[];
  /** The id of a Metabase collection, or `root`: its dashboards and questions are compared too. */
  collection?: number | string;
  /** Also look behind the menus, tabs and dialogs of the pages that are named. */
  explore?: boolean;
  /** The most time to spend looking for the change: seconds, or text such as `2m`. Default 90. */
  findTime?: number | string;
  /** The most pages that a search may choose. Default 5. */
  findPages?: number;
  /**
   * Paths where a POST only reads, such as `/api/search`. The search for pages lets those through. `*` matches any
   * text.
   */
  queries?: string | string[];
  /** This job's share of the pages, such as `2/4`. */
  shard?: string;
  /** Default: both. */
  themes?: ("light" | "dark")[];
  /** For an app that is not Metabase: the query, cookies or storage by which it chooses each theme. */
  themeSwitch?: { light?: ThemeSwitch; dark?: ThemeSwitch };
  /** `desktop`, `narrow`, `800x600`, `phone=390x844@2` or objects. Default: `desktop` and `narrow`. */
  viewports?: (string | ViewportConfig)[];
  /** Whether hover and focus are compared too. Default true. */
  states?: boolean;

  /** Default `chromium`. The others give the verdict without its causes. */
  browser?: "chromium" | "firefox" | "webkit";
  /** The browser's executable. */
  browserPath?: string;
  /** The WebSocket address of `playwright run-server`. */
  browserServer?: string;
  /** Default `en-US`. */
  locale?: string;
  /** Default `UTC`. */
  timeZone?: string;
  /** The height, in CSS pixels, at which a long page is cut. Default 8000. */
  maxHeight?: number;
  /** The limit on each wait: seconds, or text such as `500ms` or `2m`. Default 60. */
  timeout?: number | string;
  /** A shell command that rebuilds the app, where no dev server watches the files. */
  rebuild?: string;
  /** Whether both sides get the same API replies. Default true. */
  replay?: boolean;
  /** Others use the account at the same time, so its colour scheme is never written. Default: true in a shard. */
  sharedAccount?: boolean;
  /** Default: none, so the comparison is exact. */
  tolerance?: {
    /** The colour distance, 0 to 1, up to which two pixels count as equal. */
    threshold?: number;
    /** How many pixels may differ. */
    pixels?: number;
  };

  /** The run's folder. Default `reports/visual-check/<timestamp>` under the repository root. */
  out?: string;
  /** The most that index.html may weigh: megabytes, or text such as `500kB`. Default 25. */
  reportBudget?: number | string;
  /** What exits 1. Default `changed`. Errors always exit 2. */
  failOn?: "changed" | "unstable" | "never";
  /** Exit 1 on any finding that is not mere advice. */
  failOnFindings?: boolean;
  /** Exit 0 when no change reaches the front end, or nothing of it is seen. */
  allowEmpty?: boolean;
  /** Exit 2 if any part of the change was not seen. */
  requireSeen?: boolean;
  /** Exit 0 if every difference is a length that snapped onto a token. */
  acceptSnaps?: boolean;
  /** The rules whose findings are not wanted, such as `off-token`. */
  disabledRules?: RuleId[];
}

export type CredentialsConfig = { username: string; password: string } | { apiKey: string } | { session: string };

/** Options given in code. They rank like flags, and relative paths are relative to the current folder. */
export interface Overrides extends Config {
  /** The config file to read, or false for none. Default: the nearest. */
  config?: string | false;
  /** Default: from the environment. */
  credentials?: CredentialsConfig;
  /** For the instance at `beforeUrl`. */
  beforeCredentials?: CredentialsConfig;
}
