import { counted, listed } from "../common/text.js";
import { UserError } from "../common/user-error.js";
import type { RunFacts } from "../model/report.js";
import type { Shard } from "./find-shards.js";

/**
 * Facts that must be equal in all shards of a run. A shard that stopped early may lack one, which is not a mismatch.
 */
const SHARED_FACTS: Record<string, (run: RunFacts) => (string | null)[]> = {
  "number of shards": ({ shard }) => [String(shard?.total)],
  "version of mb-visual-check": ({ toolVersion }) => [toolVersion],
  'kind of "before"': ({ before }) => [before.kind],
  '"before" commit': ({ before }) => [before.commit],
  '"after" commit': ({ after }) => [after.commit],
  themes: ({ themes }) => themes,
  viewports: ({ viewports }) =>
    viewports.map(({ name, width, height, scale }) => `${name}=${width}x${height}@${scale}`),
  "list of pages": ({ pages }) => pages,
  browser: ({ browser }) => [browser && `${browser.name} ${browser.version} on ${browser.platform}`],
};

/** Throws unless the shards together make up exactly one run. */
export function checkShards(shards: readonly [Shard, ...Shard[]]): void {
  for (const [fact, read] of Object.entries(SHARED_FACTS)) refuseMismatch(shards, fact, read);
  refuseRepeats(shards, ({ index, total }) => [`Shard ${index}/${total}`], "Give each shard once.");
  refuseRepeats(
    shards,
    ({ report }) =>
      report.comparisons.flatMap(({ page, after }) => [`The page ${page}`, ...(after ? [`The image ${after}`] : [])]),
    "Run every shard again, with the same list of pages.",
  );

  const { total } = shards[0];
  const present = new Set(shards.map(({ index }) => index));
  // List only the first few missing shards, because a damaged file may claim any total.
  const missing = Array.from({ length: Math.min(total, shards.length + 5) }, (_, position) => position + 1)
    .filter((index) => !present.has(index))
    .map((index) => `${index}/${total}`);
  if (missing.length > 0) {
    const rest = total - shards.length > missing.length ? " and more" : "";
    throw new UserError(
      `The run has ${counted(total, "shard")}, and these are missing: ${missing.join(", ")}${rest}.`,
      "Add their folders. If a job left none, its log says why: run it again.",
    );
  }
}

function refuseMismatch(shards: readonly Shard[], fact: string, read: (run: RunFacts) => (string | null)[]): void {
  const [first, ...others] = shards
    .map(({ dir, report }) => ({ dir, values: read(report.run).filter((value) => value !== null) }))
    .filter(({ values }) => values.length > 0);
  const other = others.find(({ values }) => values.join("\n") !== first?.values.join("\n"));
  if (!first || !other) return;
  // A list of pages is long, so quote it from the first difference on.
  const parting = first.values.findIndex((value, index) => value !== other.values[index]);
  const from = parting === -1 ? first.values.length : parting;
  const has = ({ dir, values }: typeof first) => `${dir} has ${listed(values.slice(from)) || "no more"}`;
  const hint = fact === '"before" commit' ? ' Give --since a fixed time: "24 hours ago" moves between jobs.' : "";
  throw new UserError(
    `The shards differ in their ${fact}: ${has(first)}, where ${has(other)}.`,
    `Merge only the shards of one run, made from one commit with the same options.${hint}`,
  );
}

function refuseRepeats(shards: readonly Shard[], partsOf: (shard: Shard) => string[], fix: string): void {
  const holders = new Map<string, string>();
  for (const shard of shards) {
    for (const part of new Set(partsOf(shard))) {
      const holder = holders.get(part);
      if (holder !== undefined) throw new UserError(`${part} appears twice: in ${holder} and in ${shard.dir}.`, fix);
      holders.set(part, shard.dir);
    }
  }
}
