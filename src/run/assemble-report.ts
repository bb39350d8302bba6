import { constants, copyFile, mkdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import { shotName } from "../capture/shots.js";
import { redact } from "../common/secrets.js";
import { listed } from "../common/text.js";
import { copyObservation } from "../explain/observation-store.js";
import type { Checked } from "../migration/check-changes.js";
import { joinAccounts, renderedFiles } from "../model/account.js";
import type { FileChange } from "../model/file-change.js";
import { type AccountEntry, FORMAT_VERSION, type Report, type RunFacts, type SearchReport } from "../model/report.js";
import { runStatus } from "../model/status.js";
import { withForcedStates } from "../pages/slots.js";
import { OBSERVED } from "../report/output-names.js";
import { KEPT_FRAME } from "../sides/from-baseline.js";
import type { RunContext } from "../sides/source.js";
import { concludeRun } from "../verdict/account/conclude.js";
import { withdrawSame } from "../verdict/status.js";
import type { PageResult } from "./compare-page.js";
import { comparisonsOf, ignoresThemes } from "./comparisons.js";
import { tolerating } from "./measurements.js";

// Free text, where a page or a server may have echoed a secret. Names and paths are left alone.
const TEXT_FIELDS = ["message", "notes", "warnings", "errors", "element", "mask", "code"];

/** What a run found, whether or not it got to the end. */
export interface Outcome {
  facts: Pick<RunFacts, "before" | "after" | "browser" | "codeDiffers" | "pages" | "clock">;
  pages: PageResult[];
  changes: FileChange[];
  checklist: Checked;
  /** The account to report if no page shows any of the change. */
  unseen: AccountEntry[];
  search: SearchReport | undefined;
  /** The keys of the targets that the search left to a Storybook. */
  leftToStories?: string[] | undefined;
  /** Whether a stale index kept the search from looking for something. */
  wasMisled?: boolean | undefined;
  /** Why the run stopped early. Every shot is then in doubt. */
  failure: { error: unknown } | undefined;
}

export interface Ending {
  facts: Pick<RunFacts, "toolVersion" | "startedAt" | "durationMs" | "phases">;
  warnings: string[];
  errors: string[];
}

/** Puts the files that the report names in `dir`, with what a later run needs to use this one as its baseline. */
export async function stageFiles({ pages }: Outcome, dir: string, run: RunContext): Promise<void> {
  const { kind } = run.settings.before;
  for (const page of pages) {
    const files = comparisonsOf(page, kind).flatMap((one) => [...one.files]);
    await Promise.all(files.map(([path, file]) => copyInto(file, join(dir, path))));
    // Forced states triple a run's size, so they are kept only by a run that itself uses a baseline.
    for (const slot of kind === "baseline" ? page.slots.flatMap(withForcedStates) : page.slots) {
      const shot = page.loads.after.first?.shots.get(slot.key);
      if (!shot) continue;
      const name = shotName(page.target.folder, "after", slot.key);
      if (!page.slots.includes(slot)) await copyInto(shot.file, join(dir, OBSERVED, name + KEPT_FRAME));
      await tolerating(run, () => copyObservation(shot.observed, { dir: join(dir, OBSERVED), name }));
    }
  }
}

async function copyInto(from: string, to: string): Promise<void> {
  await mkdir(dirname(to), { recursive: true });
  await copyFile(from, to, constants.COPYFILE_FICLONE);
}

export function assembleReport(outcome: Outcome, ending: Ending, settings: RunContext["settings"]): Report {
  const { pages, changes } = outcome;
  const { errors } = ending;
  const comparisons = pages.flatMap((page) => comparisonsOf(page, settings.before.kind).map((one) => one.comparison));
  const { url, themes, viewports, shard = null } = settings;
  const account = joinAccounts([...pages.map((page) => page.account ?? []), outcome.unseen]);
  let report: Report = {
    formatVersion: FORMAT_VERSION,
    status: runStatus({ comparisons, errors }),
    run: { ...outcome.facts, ...ending.facts, url, themes, viewports, shard },
    comparisons,
    findings: [...outcome.checklist.findings, ...pages.flatMap(({ findings }) => findings)].filter(
      ({ rule }) => !settings.disabledRules.includes(rule),
    ),
    changedFiles: renderedFiles(
      changes.map(({ path }) => path),
      account,
    ).map((file) => (outcome.checklist.filesRead.includes(file.path) ? { ...file, read: true } : file)),
    ...(account.length > 0 && { account }),
    search: outcome.search,
    warnings: [...ending.warnings, ...themeWarnings(pages), ...stateWarnings(pages, settings)],
    errors,
  };
  if (outcome.failure) report = withdrawSame(report, "the run did not end as it should");
  return withoutSecrets(shard ? report : concludeRun(report, settings), false);
}

function themeWarnings(pages: PageResult[]): string[] {
  const paths = pages.filter(ignoresThemes).map(({ target }) => target.path);
  if (paths.length === 0) return [];
  return [
    `Light and dark look exactly alike on ${listed(paths)}, so only one theme was really checked. ` +
      "If a class, a cookie or storage chooses the theme, set themeSwitch in the config. If there is no dark theme, pass --theme light.",
  ];
}

function stateWarnings(pages: PageResult[], { before }: RunContext["settings"]): string[] {
  const lacksStates = ({ slots, loads }: PageResult) => {
    const [stored, taken] = [loads.before.first?.shots, loads.after.first?.shots];
    const compared = slots.filter(({ key }) => stored?.has(key));
    return compared.flatMap(withForcedStates).some(({ key }) => taken?.has(key) && !stored?.has(key));
  };
  if (before.kind !== "baseline" || !pages.some(lacksStates)) return [];
  return ["Hover and focus were not compared: only a run made with --baseline keeps them. This run does."];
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
