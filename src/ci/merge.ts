import { copyFile, mkdir, readdir } from "node:fs/promises";
import { dirname, join, relative, sep } from "node:path";
import { messageOf, UserError } from "../common/user-error.js";
import type { Report } from "../model/report.js";
import { imagePathsOf, OBSERVED } from "../report/output-names.js";
import { checkShards } from "./check-shards.js";
import { findShards, type Shard } from "./find-shards.js";
import { joinReports } from "./join-reports.js";

/**
 * Copies the files of all shards into `stagingDir`, and returns their joined report. The caller must still apply
 * `applySameCodeRule`.
 */
export async function mergeRuns(dirs: readonly string[], stagingDir: string): Promise<Report> {
  const shards = await findShards(dirs);
  checkShards(shards);
  for (const shard of shards) {
    await copyShard(shard, stagingDir).catch((cause: unknown) => {
      throw new UserError(
        `The files of ${shard.dir} could not be copied: ${messageOf(cause)}.`,
        "The shards were not changed. Check their permissions and the free disk space.",
        { cause },
      );
    });
  }
  return joinReports(shards);
}

async function copyShard({ dir, report }: Shard, stagingDir: string): Promise<void> {
  const images = report.comparisons.flatMap(imagePathsOf);
  const observed = (await readdir(dir, { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map((entry) => relative(dir, join(entry.parentPath, entry.name)))
    .filter((path) => path.split(sep).includes(OBSERVED));
  for (const path of new Set([...images, ...observed])) {
    await mkdir(dirname(join(stagingDir, path)), { recursive: true });
    await copyFile(join(dir, path), join(stagingDir, path));
  }
}
