// Times the matching of elements across a migration, on real pages of 1,000 and 10,000 elements.
// Run it with `npx tsx bench/matching.ts` after a build.
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { findBrowser } from "../dist/capture/find-browser.js";
import { explainPair } from "../dist/explain/explain-pair.js";
import { matchNodes } from "../dist/explain/match/match-nodes.js";
import { openObservations } from "../dist/explain/observation-store.js";
import type { Observation } from "../dist/explain/observation.js";
import { createRecorder } from "../dist/explain/recorder.js";
import type { Side } from "../dist/model/sides.js";

const SIZES = [1000, 10_000];
const ELEMENTS_IN_A_CARD = 5;
const ROUNDS = 7;

// The migration renames every class, swaps tags, wraps each title, drops one card, and slips on one padding.
const CARDS: Record<Side, (title: string) => string> = {
  before: (title) => `<div class="a"><h3 class="b">${title}</h3><div class="c"><i></i></div><p>Edit</p></div>`,
  after: (title) =>
    `<section class="x"><div><p class="y">${title}</p></div><div class="z"><i></i></div><p>Edit</p></section>`,
};
const sheet = (card: string, title: string, bar: string, padding: number) =>
  `.${card} { padding: ${padding}px }\n.${title} { margin: 0; font: bold 16px serif }\n.${bar} { height: 4px; background: red }`;
const SHEETS: Record<Side, string> = { before: sheet("a", "b", "c", 8), after: sheet("x", "y", "z", 9) };
const changes = [{ path: "cards.css", ...SHEETS, status: "modified" as const }];

function pageOf(side: Side, elements: number): string {
  const titles = Array.from({ length: elements / ELEMENTS_IN_A_CARD }, (_, at) => `Card ${at}`);
  const cards = titles.filter((_, at) => side === "before" || at !== 7).map(CARDS[side]);
  return `<!doctype html><style>${SHEETS[side]}</style>${cards.join("")}`;
}

/** Processor time, which other work on the machine disturbs far less than it does the clock. */
function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function medianMs(work: () => unknown): number {
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    const start = cpuMs();
    work();
    times.push(cpuMs() - start);
  }
  return Math.round(times.sort((a, b) => a - b)[ROUNDS >> 1]!);
}

const dir = await mkdtemp(join(tmpdir(), "mb-visual-matching-"));
const browser = await chromium.launch({ executablePath: await findBrowser("chromium", process.env.MB_VISUAL_BROWSER) });
try {
  const rows = [];
  for (const elements of SIZES) {
    const page = await browser.newPage();
    const observe = async (side: Side): Promise<Observation> => {
      const recorder = await createRecorder(page, { dir, root: undefined, changes, side });
      await page.setContent(pageOf(side, elements));
      await recorder.observe(side);
      await recorder.close();
      return (await openObservations(dir).read(side))!;
    };
    const [before, after] = [await observe("before"), await observe("after")];
    await page.close();

    // Results are remembered by observation, so each round gets copies.
    const fresh = () => ({ before: { ...before }, after: { ...after } });
    const regions = [before.nodes[0]!.box];
    const explain = () =>
      explainPair({ ...fresh(), regions, origin: { x: 0, y: 0 }, scale: 1, state: "default", changes });
    rows.push({
      elements,
      "match ms": medianMs(() => matchNodes({ ...before }, { ...after })),
      "explain ms": medianMs(explain),
      causes: explain()
        .causes.map(({ kind, property, count }) => `${property ?? kind} ×${count}`)
        .join(", "),
    });
  }
  console.table(rows);
} finally {
  await browser.close();
  await rm(dir, { recursive: true, force: true });
}
