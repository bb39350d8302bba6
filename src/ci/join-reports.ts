import { distinct, groupAlike } from "../common/grouping.js";
import { listed } from "../common/text.js";
import { joinAccounts } from "../model/account.js";
import type { ChangedFile, Report, RunFacts } from "../model/report.js";
import { runStatus } from "../model/status.js";
import type { Shard } from "./find-shards.js";

/** The report that one unsharded run would have made. */
export function joinReports(shards: readonly [Shard, ...Shard[]]): Report {
  const reports = shards.map(({ report }) => report);
  // A shard that shot nothing knows nothing of the browser, the code served or what was rendered.
  const shooting = reports.filter(({ comparisons }) => comparisons.length > 0);
  const witnesses = shooting.length > 0 ? shooting : reports;
  const run: RunFacts = {
    ...(shooting[0] ?? shards[0].report).run,
    ...joinTimes(reports.map((report) => report.run)),
    shard: null,
    codeDiffers: firstAmong(
      [true, false, null],
      witnesses.map((report) => report.run.codeDiffers),
    ),
  };

  const positions = new Map<string | undefined, number>(run.pages.map((page, position) => [page, position]));
  const positionOf = ({ page }: { page?: string | undefined }) => positions.get(page) ?? positions.size;
  const comparisons = reports.flatMap((report) => report.comparisons).sort((a, b) => positionOf(a) - positionOf(b));
  const findings = groupAlike(
    reports.flatMap((report) => report.findings),
    (finding) => JSON.stringify(finding),
  )
    .map(([finding]) => finding)
    .sort((a, b) => positionOf(a) - positionOf(b));

  const errors = joinErrors(shards);
  const compared = new Set(comparisons.map(({ page }) => page));
  const skipped = run.pages.filter((page) => !compared.has(page));
  if (compared.size > 0 && skipped.length > 0) errors.push(`No shard compared ${listed(skipped)}.`);

  return {
    formatVersion: shards[0].report.formatVersion,
    status: runStatus({ comparisons, errors }),
    run,
    comparisons,
    findings,
    changedFiles: joinChangedFiles(witnesses),
    // A shard of an earlier release kept no account, and may have seen any part.
    ...(witnesses.every(({ account }) => account) && {
      account: joinAccounts(witnesses.map(({ account = [] }) => account)),
    }),
    warnings: distinct(reports.flatMap(({ warnings }) => warnings)),
    errors,
  };
}

/** Shards run side by side, so the run lasts from the first start to the last end, and a phase as long as its longest. */
function joinTimes(runs: RunFacts[]): Pick<RunFacts, "startedAt" | "durationMs" | "phases"> {
  const [startedAt = ""] = runs.map((run) => run.startedAt).sort();
  const ends = runs.map((run) => (Date.parse(run.startedAt) - Date.parse(startedAt) || 0) + run.durationMs);
  const phases = groupAlike(
    runs.flatMap((run) => run.phases),
    ({ name }) => name,
  ).map((group) => ({ name: group[0].name, ms: Math.max(...group.map(({ ms }) => ms)) }));
  return { startedAt, durationMs: Math.max(...ends), phases };
}

function joinErrors(shards: readonly Shard[]): string[] {
  const all = shards.flatMap(({ index, total, report }) => {
    const unexplained = report.status === "error" && runStatus(report) !== "error";
    return (unexplained ? ["It failed."] : report.errors).map((text) => ({ text, shard: `${index}/${total}` }));
  });
  return groupAlike(all, ({ text }) => text).map(
    (group) => `In shard ${listed(distinct(group.map(({ shard }) => shard)))}: ${group[0].text}`,
  );
}

/** A file is rendered if any shard rendered it, and "not rendered" only if every shard says so. */
function joinChangedFiles(reports: Report[]): ChangedFile[] {
  return groupAlike(
    reports.flatMap(({ changedFiles }) => changedFiles),
    ({ path }) => path,
  ).map((group) => ({
    path: group[0].path,
    rendered: firstAmong(
      [true, null, false],
      group.map(({ rendered }) => rendered),
    ),
  }));
}

function firstAmong(ranked: (boolean | null)[], answers: (boolean | null)[]): boolean | null {
  return ranked.find((answer) => answers.includes(answer)) ?? null;
}
