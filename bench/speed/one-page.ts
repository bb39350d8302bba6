import type { Demo } from "../../demo/harness.js";
import type { Report } from "../../src/model/report.js";
import { runCheck, wrongVerdicts } from "../support/check.js";
import { median } from "../support/median.js";
import { megabytes, printMachine, printTable, progress, ratio, seconds } from "../support/output.js";
import { buildPeers, runPeer } from "../support/peers.js";
import type { Measurement, RunOptions, Workspace } from "../support/workspace.js";
import { type SpeedCase, startCase } from "./cases.js";
import { BACKSTOP_VERSION, installBackstop } from "./install-backstop.js";

const SAMPLE_MS = 100;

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

export interface Race {
  cases: SpeedCase[];
  rounds: number;
  /** Whether BackstopJS and the floor run too. */
  withAllPeers: boolean;
}

export async function raceOnOnePage(workspace: Workspace, { cases, rounds, withAllPeers }: Race): Promise<string[]> {
  const backstop = withAllPeers ? await installBackstop(workspace) : undefined;
  await buildPeers(workspace);
  const misses: string[] = [];
  const ourRuns: Contestant[] = [];
  for (const speedCase of cases) {
    progress(`Starting the demo for "${speedCase.name}"...`);
    const demo = await startCase(workspace, speedCase);
    const contestants = contestantsOn(workspace, demo, speedCase.expected, backstop);
    for (let round = 0; round <= rounds; round++) {
      for (const { name, laps, run } of contestants) {
        const lap = await run({ sampleMemoryMs: round === 0 ? SAMPLE_MS : undefined });
        laps.push(lap);
        const title = `${speedCase.name}, ${round === 0 ? "warm-up" : `round ${round}/${rounds}`}, ${name}`;
        progress(`${title}: ${[seconds(lap.ms), ...lap.faults].join("; ")}`);
        misses.push(...lap.faults.map((fault) => `${title}: ${fault}`));
        // The next one must not pay for a build that this one left running.
        await demo.devServer.catchUp();
      }
    }
    await demo.stop();
    printTimes(speedCase, contestants);
    ourRuns.push({ ...contestants[0], name: speedCase.name });
  }
  printPhases(ourRuns);
  printMachine(ourRuns[0]!.laps[0]!.report!, ...(backstop ? [`BackstopJS ${BACKSTOP_VERSION}`] : []));
  return misses;
}

/** Ours comes first. */
function contestantsOn(workspace: Workspace, demo: Demo, expected: string[], backstop: string | undefined) {
  const ours: Contestant = {
    name: "mb-visual-check",
    laps: [],
    async run(options) {
      const check = await runCheck(workspace, ["/dashboard/1"], { demo, ...options });
      return { ...check, faults: wrongVerdicts(check, expected) };
    },
  };
  const peer = (name: string, command: [string, ...string[]], wanted = expected): Contestant => ({
    name,
    laps: [],
    async run(options) {
      const { differing, ...measured } = await runPeer(workspace, command, { demo, ...options });
      const isRight = String(differing.toSorted()) === String(wanted.toSorted());
      return { ...measured, faults: isRight ? [] : [`it found ${differing.join(", ") || "nothing"} to differ`] };
    },
  });
  return [
    ours,
    peer("Playwright Test", ["playwright-test"]),
    peer("Manual procedure, scripted", ["manual"]),
    ...(backstop ? [peer("BackstopJS", ["backstop", backstop]), peer("Floor", ["floor"], [])] : []),
  ] as const;
}

/** A run with a wrong verdict does not count. */
const countedLaps = ({ laps }: Contestant) => laps.slice(1).filter(({ faults }) => faults.length === 0);
const timesOf = (contestant: Contestant) => countedLaps(contestant).map(({ ms }) => ms);

function printTimes({ name, description }: SpeedCase, contestants: readonly [Contestant, ...Contestant[]]): void {
  printTable(
    `One page, ${name}: ${description}`,
    ["Tool", "Right runs", "Median", "Range", "Against ours", "Peak memory"],
    contestants.map((contestant) => {
      const times = timesOf(contestant);
      return [
        contestant.name,
        `${times.length} of ${contestant.laps.length - 1}`,
        seconds(median(times)),
        `${seconds(Math.min(...times))} to ${seconds(Math.max(...times))}`,
        ratio(median(times), median(timesOf(contestants[0]))),
        megabytes(contestant.laps[0]!.peakBytes),
      ];
    }),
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
