import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { messageOf, UserError } from "../common/user-error.js";
import type { Report } from "../model/report.js";
import { readStoredRun } from "../report/stored-run.js";

export interface Shard {
  dir: string;
  index: number;
  total: number;
  report: Report;
}

const NAME_THE_SHARDS = "Name the --out folder of each run made with --shard, or the folder that holds them all.";

/** Each of `dirs` is the folder of a shard, or holds such folders. The shards come in order of index. */
export async function findShards(dirs: readonly string[]): Promise<[Shard, ...Shard[]]> {
  const shards: Shard[] = [];
  for (const dir of dirs) shards.push(...(await shardsAt(dir)));
  const [first, ...others] = shards.sort((a, b) => a.index - b.index);
  if (!first) throw new UserError("There is nothing to merge.", NAME_THE_SHARDS);
  return [first, ...others];
}

async function shardsAt(dir: string): Promise<Shard[]> {
  const own = await readStoredRun(dir);
  if (own?.run.shard) return [{ dir, ...own.run.shard, report: own }];

  const entries = await readdir(dir, { withFileTypes: true }).catch((cause: unknown) => {
    throw new UserError(`The folder ${dir} cannot be read: ${messageOf(cause)}.`, NAME_THE_SHARDS, { cause });
  });
  const shards: Shard[] = [];
  for (const entry of entries.filter((candidate) => candidate.isDirectory())) {
    const child = join(dir, entry.name);
    const report = await readStoredRun(child);
    // Skip a run that is not a shard. It is most likely an earlier merge of these shards.
    if (report?.run.shard) shards.push({ dir: child, ...report.run.shard, report });
  }
  if (shards.length > 0) return shards;
  throw new UserError(own ? `The run in ${dir} is whole, not a shard.` : `${dir} holds no shard.`, NAME_THE_SHARDS);
}
