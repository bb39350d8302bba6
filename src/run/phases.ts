import type { Progress } from "../common/host.js";
import type { RunFacts } from "../model/report.js";

/** Times the phases of a run, and announces each. The times of phases with the same name are added up. */
export function timePhases(progress: Progress) {
  const spent = new Map<string, number>();
  let current: { name: string; start: number } | undefined;

  function end(): RunFacts["phases"] {
    if (current) spent.set(current.name, (spent.get(current.name) ?? 0) + performance.now() - current.start);
    current = undefined;
    return [...spent].map(([name, ms]) => ({ name, ms: Math.round(ms) }));
  }

  function begin(name: string, title?: string): void {
    end();
    current = { name, start: performance.now() };
    progress.debug(`Phase ${name}`);
    if (title) progress.step(title);
  }

  return { begin, end };
}
