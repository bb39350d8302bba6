import { redact } from "../common/secrets.js";
import { listed } from "../common/text.js";
import { readVersion } from "../common/package.js";
import { type Comparison, FORMAT_VERSION, type Finding, type Report } from "../model/report.js";
import { applySameCodeRule } from "../model/same-code.js";
import { runStatus } from "../model/status.js";
import { keepForBaseline } from "./baseline.js";
import { stageComparisons } from "./comparisons.js";
import { LATE } from "./late-modules.js";
import type { Session } from "./session.js";

// Free text, where a page or a server may have echoed a secret. Names and paths are left alone.
const TEXT_FIELDS = ["message", "notes", "warnings", "errors", "element", "mask"];

export interface Ending {
  startedAt: Date;
  /** What went wrong while putting things back. The shots still stand. */
  undoProblems: string[];
}

/** Builds the report of a finished or failed run, and puts the files that it names in `dir`. */
export async function assembleReport(session: Session, dir: string, ending: Ending): Promise<Report> {
  const { settings, changes, facts } = session;
  const isBaseline = settings.before.kind === "baseline";
  const findings: Finding[] = [...session.findings];
  const rendered = new Map<string, (boolean | null)[]>(changes.map(({ path }) => [path, []]));
  const { insightsOf } = await LATE.insights();
  let comparisons: Comparison[] = [];
  for (const trial of session.trials) {
    const insights = trial.insights ?? (await insightsOf(trial));
    findings.push(...insights.findings);
    for (const [path, answers] of rendered) answers.push(insights.rendered.get(path) ?? null);
    comparisons.push(...(await stageComparisons(trial, dir, isBaseline)));
    await keepForBaseline(trial, dir, isBaseline);
  }
  const unthemed = session.trials.filter(({ ignoresThemes }) => ignoresThemes).map(({ target }) => target.path);
  if (unthemed.length > 0) {
    session.warn(`Light and dark look exactly alike on ${listed(unthemed)}, so only one theme was really checked.`);
  }
  if (session.errors.length > 0) comparisons = comparisons.map(voided);

  session.phase(undefined);
  const errors = [...session.errors, ...ending.undoProblems];
  const report: Report = {
    formatVersion: FORMAT_VERSION,
    status: runStatus({ comparisons, errors }),
    run: {
      ...facts,
      toolVersion: readVersion(),
      startedAt: ending.startedAt.toISOString(),
      durationMs: Date.now() - ending.startedAt.getTime(),
      url: settings.url,
      themes: settings.themes,
      viewports: settings.viewports,
      pages: settings.pages.map(({ path }) => path),
      shard: settings.shard ?? null,
      clock: session.clock.toISOString(),
    },
    comparisons,
    findings,
    changedFiles: [...rendered].map(([path, answers]) => ({
      path,
      rendered: answers.includes(true) || (answers.includes(null) ? null : false),
    })),
    warnings: [...session.warnings],
    errors,
  };
  return withoutSecrets(settings.shard ? report : applySameCodeRule(report, settings), false);
}

/** A run that failed or was interfered with has no proof that the sides were what they should be. */
function voided(comparison: Comparison): Comparison {
  if (comparison.status !== "same") return comparison;
  return { ...comparison, status: "error", message: "Could not tell: the run did not end as it should." };
}

function withoutSecrets<T>(value: T, isText: boolean): T {
  if (typeof value === "string") return (isText ? redact(value) : value) as T;
  if (Array.isArray(value)) return value.map((item: unknown) => withoutSecrets(item, isText)) as T;
  if (typeof value !== "object" || value === null) return value;
  const isCause = "beforeToken" in value;
  const isTextField = (key: string) => TEXT_FIELDS.includes(key) || (isCause && (key === "before" || key === "after"));
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, withoutSecrets(item, isTextField(key))]),
  ) as T;
}
