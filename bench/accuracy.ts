// npm run bench:accuracy -- [--slips <n> | --slip <name>...] [--no-peer] [--jobs <n>] [--runs <n>]
import { parseArgs } from "node:util";
import { slipNamed, slips } from "../demo/changes/slips.js";
import { countFalseAlarms } from "./accuracy/false-alarms.js";
import { plantSlips } from "./accuracy/planted-slips.js";
import { wholeNumber } from "./support/options.js";
import { printMachine } from "./support/output.js";
import { runBenchmark } from "./support/workspace.js";

await runBenchmark(async (workspace) => {
  const { values } = parseArgs({
    options: {
      slips: { type: "string", default: String(slips.length) },
      slip: { type: "string", multiple: true },
      "no-peer": { type: "boolean", default: false },
      jobs: { type: "string", default: "2" },
      runs: { type: "string", default: "50" },
    },
  });
  const chosen = values.slip?.map(slipNamed) ?? slips.slice(0, wholeNumber("slips", values.slips, 0, slips.length));
  const jobs = wholeNumber("jobs", values.jobs, 1);
  const runs = wholeNumber("runs", values.runs, chosen.length > 0 ? 0 : 1);

  const parts = [];
  if (chosen.length > 0) parts.push(await plantSlips(workspace, chosen, { jobs, withPeer: !values["no-peer"] }));
  if (runs > 0) parts.push(await countFalseAlarms(workspace, runs));
  printMachine(parts[0]!.report);
  return parts.flatMap(({ misses }) => misses);
});
