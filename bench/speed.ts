// npm run bench -- [--rounds <n>] [--case <name>]... [--all-peers]
// npm run bench -- [--scale] [--shards] [--pages <n>] [--few-pages <n>] [--shard-count <n>]
import { parseArgs } from "node:util";
import { caseNamed, CASES } from "./speed/cases.js";
import { MOST_PAGES } from "./speed/many-pages.js";
import { raceOnOnePage } from "./speed/one-page.js";
import { measureScale } from "./speed/scale.js";
import { compareShards } from "./speed/shards.js";
import { wholeNumber } from "./support/options.js";
import { printMachine } from "./support/output.js";
import { runBenchmark } from "./support/workspace.js";

await runBenchmark(async (workspace) => {
  const { values } = parseArgs({
    options: {
      rounds: { type: "string", default: "5" },
      case: { type: "string", multiple: true },
      "all-peers": { type: "boolean", default: false },
      scale: { type: "boolean", default: false },
      shards: { type: "boolean", default: false },
      pages: { type: "string", default: "100" },
      "few-pages": { type: "string", default: "10" },
      "shard-count": { type: "string", default: "4" },
    },
  });
  if (!values.scale && !values.shards) {
    const [cases, rounds] = [values.case?.map(caseNamed) ?? CASES, wholeNumber("rounds", values.rounds, 1)];
    return raceOnOnePage(workspace, { cases, rounds, withAllPeers: values["all-peers"] });
  }

  const pages = wholeNumber("pages", values.pages, 2, MOST_PAGES);
  const shardCount = values.shards && wholeNumber("shard-count", values["shard-count"], 2, pages);
  const sizes = values.scale ? [wholeNumber("few-pages", values["few-pages"], 1, pages), pages] : [pages];
  const whole = await measureScale(workspace, sizes);
  const shardMisses = shardCount ? await compareShards(workspace, whole, shardCount) : [];
  printMachine(whole.check.report);
  return [...whole.misses, ...shardMisses];
});
