import type { Browser } from "@playwright/test";
import type { App } from "../apps/app.js";
import type { Comparer } from "../compare/comparer.js";
import type { Comparison, Report } from "../model/report.js";
import type { Sides } from "../model/sides.js";
import type { RunContext, Source } from "../sides/source.js";
import type { KeptShots } from "./kept-shots.js";
import type { TabStore } from "./tab-store.js";

/** What outlives a run. A single run has only the browser. A watch keeps the rest from one comparison to the next. */
export interface Lasting {
  /** It may still be starting. A failure to start shows only when it is asked for. */
  browser(): Promise<Browser>;
  openSource?(run: RunContext): Promise<Source>;
  app?(): App;
  /** A comparer whose thread is already running. A run closes it only to drop the jobs of a cancelled comparison. */
  comparer?(): Comparer;
  tabs?: Sides<TabStore>;
  /** The "before" shots that can be used again, and the folder that has their files. */
  kept?(): { shots: KeptShots; dir: string } | undefined;
  /** The comparisons that differed last time, which are made first. */
  differed?: Comparison[];
  /** The keys of the targets that an earlier search did not find, and that are not looked for again. */
  notFound?: ReadonlySet<string>;
  /** Called with the result before its files are written. If given, the files replace an earlier run's with no gap. */
  onVerdict?(report: Report): void;
}
