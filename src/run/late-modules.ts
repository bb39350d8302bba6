// Parsers and report writers take a third of a second to load, and nothing needs them before the first shot.
import { inBackground } from "../common/abort.js";

export const LATE = {
  lint: () => import("./lint.js"),
  explainPair: () => import("../explain/explain-pair.js"),
  insights: () => import("./insights.js"),
  writeReports: () => import("../report/write-reports.js"),
};

/** Call it when the browser has work to do, so that the loading costs no time. */
export function preloadLateModules(): void {
  for (const load of Object.values(LATE)) inBackground<unknown>(load());
}
