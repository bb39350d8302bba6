import { faithfulMigration } from "../../demo/changes/faithful-migration.js";
import { hardCodedTitleColor } from "../../demo/changes/slips.js";
import type { Demo } from "../../demo/harness.js";
import type { Report } from "../../src/model/report.js";
import { runCheck, wrongVerdicts } from "../support/check.js";
import { megabytes, printMachine, printTable, progress, ratio, seconds } from "../support/output.js";
import { buildPeers, runPeer } from "../support/peers.js";
import type { Measurement, RunOptions, Workspace } from "../support/workspace.js";
import { BACKSTOP_VERSION, installBackstop } from "./install-backstop.js";

const SAMPLE_MS = 100;
const DARK_SHOTS: string[] = hardCodedTitleColor.expected.shots;

interface Lap extends Measurement {
  faults: string[];
  report?: Report;
}

interface Contestant {
  name: string;
  /** The first is the warm-up, which gives the memory. The others give the times. */
  laps: Lap[];
  run(options: Pick<RunOptions, "sampleMemoryMs">): Promise<Lap>;
}

export async function raceOnOnePage(workspace: Workspace, rounds: number, withBackstop: boolean): Promise<string[]> {
  const backstop = withBackstop && (await installBackstop(workspace));
  await buildPeers(workspace);
  progress("Starting the demo...");
  const [slipped, faithful] = await Promise.all([workspace.startDemo(), workspace.startDemo()]);
  await slipped.apply(faithfulMigration, hardCodedTitleColor.change);
  await faithful.apply(faithfulMigration);

  const ours = (name: string, demo: Demo, expected: string[], ...flags: string[]): Contestant => ({
    name,
    laps: [],
    async run(options) {
      const check = await runCheck(workspace, ["/dashboard/1", ...flags], { demo, ...options });
      return { ...check, faults: wrongVerdicts(check, expected) };
    },
  });
  const peer = (name: string, command: [string, ...string[]], expected = DARK_SHOTS): Contestant => ({
    name,
    laps: [],
    async run(options) {
      const { differing, ...measured } = await runPeer(workspace, command, { demo: slipped, ...options });
      const isRight = String(differing.toSorted()) === String(expected.toSorted());
      return { ...measured, faults: isRight ? [] : [`it found ${differing.join(", ") || "nothing"} to differ`] };
    },
  });
  const variants = [
    ours("mb-visual-check", slipped, DARK_SHOTS),
    ours("mb-visual-check, no slip", faithful, []),
    ours("mb-visual-check --no-states", slipped, DARK_SHOTS, "--no-states"),
  ] as const;
  const floor = peer("Floor", ["floor"], []);
  const contestants = [
    ...variants,
    peer("Playwright Test", ["playwright-test"]),
    ...(backstop ? [peer("BackstopJS", ["backstop", backstop])] : []),
    peer("Manual procedure, scripted", ["manual"]),
    floor,
  ];

  const misses: string[] = [];
  for (let round = 0; round <= rounds; round++) {
    for (const { name, laps, run } of contestants) {
      const lap = await run({ sampleMemoryMs: round === 0 ? SAMPLE_MS : undefined });
      laps.push(lap);
      const title = `${round === 0 ? "Warm-up" : `Round ${round}/${rounds}`}, ${name}`;
      progress(`${title}: ${[seconds(lap.ms), ...lap.faults].join("; ")}`);
      misses.push(...lap.faults.map((fault) => `${title}: ${fault}`));
      // The next one must not pay for a build that this one left running.
      await Promise.all([slipped, faithful].map(({ devServer }) => devServer.catchUp()));
    }
  }

  printTimes(contestants, variants[0], floor);
  printPhases(variants);
  printMachine(variants[0].laps[0]!.report!, backstop ? `BackstopJS ${BACKSTOP_VERSION}` : "BackstopJS left out");
  return misses;
}

/** A run with a wrong verdict does not count. */
const countedLaps = ({ laps }: Contestant) => laps.slice(1).filter(({ faults }) => faults.length === 0);
const timesOf = (contestant: Contestant) => countedLaps(contestant).map(({ ms }) => ms);

function median(values: number[]): number {
  const sorted = values.toSorted((one, other) => one - other);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

function printTimes(contestants: Contestant[], ours: Contestant, floor: Contestant): void {
  printTable(
    "One page, from the start of the process to its end",
    ["Tool", "Right runs", "Median", "Range", "Against ours", "Against the floor", "Peak memory"],
    contestants.map((contestant) => {
      const times = timesOf(contestant);
      return [
        contestant.name,
        `${times.length} of ${contestant.laps.length - 1}`,
        seconds(median(times)),
        `${seconds(Math.min(...times))} to ${seconds(Math.max(...times))}`,
        ...[ours, floor].map((base) => ratio(median(times), median(timesOf(base)))),
        megabytes(contestant.laps[0]!.peakBytes),
      ];
    }),
  );
  console.log(
    "\nMemory is the summed PSS of the process tree, browser included, sampled in a warm-up that is not timed.",
  );
}

function printPhases(contestants: readonly Contestant[]): void {
  const phasesOf = ({ report }: Lap) => report!.run.phases;
  const spent = (lap: Lap, name?: string) =>
    phasesOf(lap).reduce((sum, phase) => sum + (name === undefined || phase.name === name ? phase.ms : 0), 0);
  const row = (label: string, msOf: (lap: Lap) => number) => [
    label,
    ...contestants.map((contestant) => seconds(median(countedLaps(contestant).map(msOf)))),
  ];
  const names = new Set(contestants.flatMap(countedLaps).flatMap((lap) => phasesOf(lap).map(({ name }) => name)));
  printTable(
    "Our time by phase (medians)",
    ["Phase", ...contestants.map(({ name }) => name)],
    [
      ...[...names].map((name) => row(name, (lap) => spent(lap, name))),
      row("in no phase, such as start-up and exit", (lap) => lap.ms - spent(lap)),
    ],
  );
}
