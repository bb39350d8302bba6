import { readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { type Change, writeChanges } from "../../demo/changes/change.js";
import { faithfulMigration } from "../../demo/changes/faithful-migration.js";
import type { Slip } from "../../demo/changes/slips.js";
import type { Report } from "../../src/model/report.js";
import { runCheck, wrongVerdicts } from "../support/check.js";
import { printTable, progress, seconds } from "../support/output.js";
import { buildPeers } from "../support/peers.js";
import type { Workspace } from "../support/workspace.js";
import { PEER_WAYS, type PeerCatches, recordBaseline } from "./to-have-screenshot.js";
import { wrongCauses } from "./wrong-causes.js";

const RIGHT_CAUSES_NEEDED = 0.95;

interface Outcome {
  slip: Slip;
  expected: string[];
  report: Report;
  verdictFaults: string[];
  causeFaults: string[];
  peer: PeerCatches | undefined;
}

/** Each job has a demo of its own, and takes the next slip that waits. */
export async function plantSlips(workspace: Workspace, slips: Slip[], options: { jobs: number; withPeer: boolean }) {
  if (options.withPeer) await buildPeers(workspace);
  const waiting = [...slips.entries()];
  const outcomes: Outcome[] = [];
  let done = 0;

  async function job() {
    const demo = await workspace.startDemo();
    const askPeer = options.withPeer ? await recordBaseline(workspace, demo) : undefined;
    await demo.apply(faithfulMigration);
    for (let next = waiting.shift(); next; next = waiting.shift()) {
      const [index, slip] = next;
      const undo = await presentTexts(demo.root, slip.change);
      await demo.apply(slip.change);
      const check = await runCheck(workspace, ["/dashboard/1"], { demo });
      const { shots, state } = slip.expected;
      const expected = shots.map((shot) => (state === "default" ? shot : `${shot} ${state}`));
      const outcome: Outcome = {
        slip,
        expected,
        report: check.report,
        verdictFaults: wrongVerdicts(check, expected),
        causeFaults: wrongCauses(check.report, expected, slip.expected),
        peer: await askPeer?.(check),
      };
      outcomes[index] = outcome;
      const faults = [...outcome.verdictFaults, ...outcome.causeFaults].join("; ");
      progress(`Slip ${++done}/${slips.length}, ${slip.name}, ${seconds(check.ms)}: ${faults || "right"}`);
      await rm(check.out, { recursive: true });
      await writeChanges(demo.root, [undo]);
    }
    await demo.stop();
  }
  await Promise.all(Array.from({ length: Math.min(options.jobs, slips.length) }, job));

  printOutcomes(outcomes, options.withPeer);
  const misses = outcomes.flatMap(({ slip, verdictFaults }) => verdictFaults.map((fault) => `${slip.name}: ${fault}`));
  const right = outcomes.filter(({ causeFaults }) => causeFaults.length === 0).length;
  if (right < RIGHT_CAUSES_NEEDED * slips.length) {
    misses.push(`The first cause is right for ${right} of ${slips.length} slips, under ${RIGHT_CAUSES_NEEDED * 100}%.`);
  }
  return { report: outcomes[0]!.report, misses };
}

async function presentTexts(root: string, change: Change): Promise<Change> {
  const read = async (file: string) => [file, await readFile(join(root, file), "utf8")];
  return Object.fromEntries(await Promise.all(Object.keys(change).map(read)));
}

function printOutcomes(outcomes: Outcome[], withPeer: boolean): void {
  const ways = withPeer ? (Object.keys(PEER_WAYS) as (keyof PeerCatches)[]) : [];
  const seen = ({ expected }: Outcome, differing: string[]) => {
    const hits = differing.filter((name) => expected.includes(name)).length;
    const others = differing.length - hits;
    return `${hits} of ${expected.length}${others > 0 ? `, and ${others} more` : ""}`;
  };
  printTable(
    "Each slip",
    ["Slip", "Our shots", "Our first cause", ...ways.map((way) => PEER_WAYS[way])],
    outcomes.map((outcome) => [
      outcome.slip.name,
      outcome.verdictFaults.length === 0 ? "exact" : "**wrong**",
      outcome.causeFaults.length === 0 ? "right" : "**wrong**",
      ...ways.map((way) => seen(outcome, outcome.peer![way])),
    ]),
  );

  const share = (holds: (outcome: Outcome) => boolean) => `${outcomes.filter(holds).length} of ${outcomes.length}`;
  printTable(
    "Planted slips",
    ["Tool", "Caught in any shot", "In exactly the right shots", "First cause has the right property and file"],
    [
      [
        "mb-visual-check",
        share(({ report }) => report.status === "changed"),
        share(({ verdictFaults }) => verdictFaults.length === 0),
        share(({ causeFaults }) => causeFaults.length === 0),
      ],
      ...ways.map((way) => [
        PEER_WAYS[way],
        share(({ peer }) => peer![way].length > 0),
        share(({ peer, expected }) => String(peer![way].toSorted()) === String(expected.toSorted())),
        "gives none",
      ]),
    ],
  );

  const blunders = outcomes.flatMap(({ slip: { name, expected }, causeFaults }) =>
    causeFaults.map((fault) => [name, `${expected.property} in ${expected.file}`, fault]),
  );
  if (blunders.length > 0) printTable("Wrong first causes", ["Slip", "Expected", "Given"], blunders);
}
