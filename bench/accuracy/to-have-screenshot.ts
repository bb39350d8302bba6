// What Playwright's `toHaveScreenshot` sees at its default threshold, on a page prepared as in the speed benchmark.
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { faithfulMigration } from "../../demo/changes/faithful-migration.js";
import type { Demo } from "../../demo/harness.js";
import { type Check, shotName } from "../support/check.js";
import { runPeer } from "../support/peers.js";
import type { Workspace } from "../support/workspace.js";

/** The shots that differ, for each way of using it. */
export type PeerCatches = Record<keyof typeof PEER_WAYS, string[]>;

export const PEER_WAYS = {
  plain: "toHaveScreenshot, fullPage",
  grown: "toHaveScreenshot, viewport grown to fit",
  comparator: "Its comparator on our images",
};

/** Records the baseline on the demo's commit, and gives a function that compares the demo's present state with it. */
export async function recordBaseline(workspace: Workspace, demo: Demo) {
  const env = { BENCH_OUT: await workspace.newFolder(), BENCH_PLAIN_SHOT: "1" };
  const run = async (step: string) => (await runPeer(workspace, ["playwright-test", step], { demo, env })).differing;
  await run("record");
  await demo.apply(faithfulMigration);
  const noise = await run("compare");
  if (noise.length > 0) throw new Error(`toHaveScreenshot fails the faithful migration, in ${noise.join(", ")}.`);

  return async (check: Check): Promise<PeerCatches> => {
    const differing = await run("compare");
    return {
      plain: differing.flatMap((name) => /^(.*) plain$/.exec(name)?.[1] ?? []),
      grown: differing.filter((name) => !name.endsWith(" plain")),
      comparator: await compareOurImages(check),
    };
  };
}

/** Our images include hover and focus, so this isolates the threshold from what is shot. */
async function compareOurImages({ out, report }: Check): Promise<string[]> {
  // Playwright offers its comparator only inside a test, so this reaches for the one that the matcher itself loads.
  const { getComparator } = createRequire(import.meta.url)("playwright-core/lib/coreBundle").utils;
  const compare: (actual: Buffer, expected: Buffer) => object | null = getComparator("image/png");
  const differing: string[] = [];
  for (const shot of report.comparisons) {
    if (shot.status === "same" || !shot.before || !shot.after) continue;
    if (compare(await readFile(join(out, shot.after)), await readFile(join(out, shot.before)))) {
      differing.push(shotName(shot));
    }
  }
  return differing;
}
