import { createInterface } from "node:readline";
import { expect } from "@playwright/test";
import type { Report } from "../../src/index.js";
import type { Cli, CliOptions } from "./cli.js";

/** Runs `--watch --json`, with no terminal, and reads its reports in turn. */
export function startWatch(cli: Cli, args: string[], options?: CliOptions) {
  const run = cli.start([...args, "--watch", "--json"], options);
  const reports: Report[] = [];
  let [read, said] = [0, ""];
  createInterface(run.child.stdout).on("line", (line) => reports.push(JSON.parse(line)));
  run.child.stderr.on("data", (chunk) => (said += chunk));
  const awaitThat = async (holds: () => boolean) => {
    await expect.poll(() => holds() || `${said}\nThat is all that it said.`, { intervals: [20] }).toBe(true);
  };
  return {
    ...run,
    reports,
    said: () => said,
    awaitSaying: (text: string | RegExp) => awaitThat(() => said.split(text).length > 1),
    async next() {
      await awaitThat(() => reports.length > read);
      return reports[read++]!;
    },
  };
}

/** Such as "changed font-size 16px", for a run of one shot. */
export function gistOf({ status, comparisons }: Report) {
  return [status, ...(comparisons[0]?.causes ?? []).flatMap(({ property, after }) => [property, after])].join(" ");
}
