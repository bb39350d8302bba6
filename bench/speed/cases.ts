import type { Change } from "../../demo/changes/change.js";
import { paddedCards, recolouredBlock, retryingSocket } from "../../demo/changes/everyday.js";
import { faithfulMigration } from "../../demo/changes/faithful-migration.js";
import type { Demo, DemoOptions } from "../../demo/harness.js";
import type { Workspace } from "../support/workspace.js";

export interface SpeedCase {
  name: string;
  description: string;
  options?: DemoOptions;
  /** What both sides have. */
  committed?: Change;
  change: Change;
  /** The shots that differ. */
  expected: string[];
}

const DARK = ["dark-desktop", "dark-narrow"];
const ALL = ["light-desktop", "light-narrow", ...DARK];

export const CASES: SpeedCase[] = [
  { name: "faithful", description: "six components are migrated", change: faithfulMigration, expected: [] },
  {
    name: "colour",
    description: "an Emotion block with no source map is recoloured",
    options: { emotionPlugin: false },
    change: recolouredBlock,
    expected: DARK,
  },
  { name: "layout", description: "the cards around ECharts get more padding", change: paddedCards, expected: ALL },
  {
    name: "jitter",
    description: "the layout change, on a page that retries a socket after a random delay",
    committed: retryingSocket,
    change: paddedCards,
    expected: ALL,
  },
];

export function caseNamed(name: string): SpeedCase {
  const found = CASES.find((one) => one.name === name);
  if (!found) throw new Error(`--case must be one of ${CASES.map((one) => one.name).join(", ")}, not "${name}".`);
  return found;
}

export async function startCase(workspace: Workspace, { options, committed, change }: SpeedCase): Promise<Demo> {
  const demo = await workspace.startDemo(options);
  if (committed) {
    await demo.apply(committed);
    const { code, stderr } = await workspace.run("git", ["commit", "--all", "--message", "Prepare the case"], { demo });
    if (code !== 0) throw new Error(stderr);
  }
  await demo.apply(change);
  return demo;
}
