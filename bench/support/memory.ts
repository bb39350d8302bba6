import type { ChildProcess } from "node:child_process";
import { readdir, readFile } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";

/** A process may end between the listing and the reading. */
const readProc = (path: string) => readFile(`/proc/${path}`, "utf8").catch(() => "");

/**
 * What a process and its descendants hold, or 0 where there is no /proc. It sums PSS, since RSS would count the pages
 * that a browser's processes share once for each of them.
 */
export async function memoryOf({ pid }: ChildProcess): Promise<number> {
  const sizes = await Promise.all((await processTree(String(pid))).map(proportionalSize));
  return sizes.reduce((sum, size) => sum + size, 0);
}

export async function samplePeakMemory(child: ChildProcess, everyMs: number): Promise<number | undefined> {
  let peak = 0;
  while (child.pid && child.exitCode === null && child.signalCode === null) {
    peak = Math.max(peak, await memoryOf(child));
    await sleep(everyMs);
  }
  return peak || undefined;
}

async function processTree(root: string): Promise<string[]> {
  const pids = (await readdir("/proc").catch(() => [])).filter((name) => /^\d+$/.test(name));
  const parents = await Promise.all(pids.map(async (pid) => /.*\) \S (\d+)/s.exec(await readProc(`${pid}/stat`))?.[1]));
  const tree = [root];
  for (const member of tree) tree.push(...pids.filter((_, index) => parents[index] === member));
  return tree;
}

async function proportionalSize(pid: string): Promise<number> {
  return 1024 * Number(/^Pss:\s+(\d+) kB/m.exec(await readProc(`${pid}/smaps_rollup`))?.[1] ?? 0);
}
