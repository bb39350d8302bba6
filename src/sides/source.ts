// What a run needs from whatever supplies its two sides: git, a second instance, or an earlier run.
import type { App, Replaying } from "../apps/app.js";
import type { PageShots } from "../capture/shots.js";
import type { ServedCopy } from "../capture/tab.js";
import type { Defer, Host } from "../common/host.js";
import type { PageTarget, Settings } from "../config/settings.js";
import type { Checkout } from "../git/checkout.js";
import type { FileChange } from "../model/file-change.js";
import type { RunFacts } from "../model/report.js";
import type { Side, Sides } from "../model/sides.js";

/** What every step of a run may use. */
export interface RunContext extends Host {
  settings: Settings;
  /** A temporary folder, outside the checkout. */
  scratch: string;
  defer: Defer;
  warn(text: string): void;
  /** Begins a phase. The name is for report.json, and the title for the terminal. */
  phase(name: string, title?: string): void;
  describeBrowser(): Promise<RunFacts["browser"]>;
}

export interface Source {
  facts: Pick<RunFacts, "before" | "after">;
  checkout: Checkout | undefined;
  /** The files in which the sides differ. Undefined where that cannot be known. */
  changes: FileChange[] | undefined;
  /** The time that the pages must be told, if "before" was shot at a known one. */
  clock: Date | undefined;
  replay: Pick<Replaying, "changedPaths"> | undefined;
  /** Checks that both sides can be had. No file of the user's moves yet. */
  open(app: App, pages: PageTarget[]): Promise<OpenSource>;
}

export interface OpenSource {
  /** The instance of each side that is loaded in a browser. */
  apps: Partial<Sides<App>>;
  /** The origins whose requests a copy of a build may answer. */
  copiedOrigins: string[];
  /**
   * Calls `shoot` once or more, until both sides have been on show. Returns whether they ran different code, if it can
   * tell.
   */
  show(shoot: (round: Round) => Promise<RoundResult>): Promise<RunFacts["codeDiffers"]>;
}

/** A part of a run during which one side, or both, can be loaded. */
export interface Round {
  live: readonly Side[];
  /** What the browser is given in place of the dev server. */
  copies?: Sides<ServedCopy>;
  /** The "before" side of a page, where that is an earlier run. */
  stored?: (target: PageTarget) => Promise<PageShots>;
  /** Whether the "after" shots of earlier rounds turned out to be of other code, and must be taken again. */
  isAfterStale?: boolean;
  /** Whether a later round will show the other side. */
  hasSequel?: boolean;
  /** Runs the work on one page, and may run it again if the server began another build meanwhile. */
  guard?: <T>(work: (signal: AbortSignal) => Promise<T>) => Promise<T>;
}

export interface RoundResult {
  /** The paths of the pages that are in the run so far. */
  pages: string[];
  /** The addresses of the scripts and styles that each side has loaded so far. */
  code: Sides<string[]>;
  /** Whether any page still waits for that side. */
  needs: Sides<boolean>;
}

/** The time for the pages' clock. It is a whole minute, so that no page sees the minute change sooner than another. */
export const startOfMinute = () => new Date(new Date().setSeconds(0, 0));
