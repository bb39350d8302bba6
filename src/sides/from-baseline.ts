import { readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { imageOf, noShots, type PageShots, shotName } from "../capture/shots.js";
import { UserError } from "../common/user-error.js";
import type { PageTarget, Settings } from "../config/settings.js";
import type { Comparison, Report, RunFacts } from "../model/report.js";
import { restingSlots, type Slot, withForcedStates } from "../pages/slots.js";
import { isWholePng } from "../png/header.js";
import { OBSERVED } from "../report/output-names.js";
import { readStoredRun } from "../report/stored-run.js";
import { describeCheckout } from "./describe-checkout.js";
import type { RunContext, Source } from "./source.js";

/**
 * The file ending of a forced state's frame in a stored run. It is not ".png", so that nothing lists it as a result.
 */
export const KEPT_FRAME = ".frame";

/** "Before" is the "after" side of an earlier run. */
export async function fromBaseline(run: RunContext, dir: string): Promise<Source> {
  const report = await readStoredRun(dir);
  const { checkout, after } = await describeCheckout(run);
  if (!report) run.warn(`There is no run in ${basename(dir)}, so every shot is new. Keep this run as the baseline.`);
  // Use the baseline's clock, or every date on a page would differ.
  const clock = new Date(report?.run.clock ?? Number.NaN);
  return {
    facts: { before: { kind: "baseline", label: basename(dir), commit: report?.run.after.commit ?? null }, after },
    checkout,
    changes: undefined,
    clock: Number.isNaN(clock.getTime()) ? undefined : clock,
    // A second load has to see live data, to tell what moves by itself.
    replay: undefined,
    open: async (app) => ({
      apps: { after: app },
      copiedOrigins: [],
      async show(shoot) {
        if (report) browserWarnings(report.run.browser, await run.describeBrowser()).forEach(run.warn);
        run.phase("shoot", "Shooting");
        const stored = async (target: PageTarget) =>
          report ? readShots(dir, report, target, run.settings) : noShots();
        await shoot({ live: ["after"], stored });
        return null;
      },
    }),
  };
}

/** The "after" side of a stored page, as far as it has shots of the same matrix. */
async function readShots(dir: string, report: Report, target: PageTarget, settings: Settings): Promise<PageShots> {
  const page = noShots();
  const stored = report.comparisons.filter((comparison) => comparison.page === target.path);
  for (const resting of restingSlots(target, settings)) {
    const { after, layoutHeight } = stored.find((one) => isOf(one, resting)) ?? {};
    const hasSameViewport = report.run.viewports.some((viewport) => isDeepStrictEqual(viewport, resting.viewport));
    // A failed page has a picture too, but no layout.
    if (!after || !layoutHeight || !hasSameViewport) continue;
    const folder = after.slice(0, after.lastIndexOf("/"));
    for (const slot of withForcedStates(resting)) {
      const name = slot === resting ? after.replace(/\.png$/, "") : shotName(folder, "after", slot.key);
      const file = slot === resting ? join(dir, after) : join(dir, OBSERVED, name + KEPT_FRAME);
      const png = slot === resting ? await readFile(file) : await readFile(file).catch(() => undefined);
      if (!png) continue;
      if (!isWholePng(png)) {
        throw new UserError(`${file} is not a whole PNG image.`, "Fetch the baseline again, or record a new one.");
      }
      const observed = { dir: join(dir, OBSERVED), name };
      const unknown = { origin: { x: 0, y: 0 }, doubts: [], notes: [], vanished: [] };
      page.shots.set(slot.key, { ...imageOf(file, png), ...unknown, layoutHeight, observed });
    }
  }
  return page;
}

function isOf({ theme, viewport, state }: Comparison, slot: Slot): boolean {
  return theme === slot.theme && viewport === slot.viewport.name && state === slot.state;
}

function browserWarnings(stored: RunFacts["browser"], browser: RunFacts["browser"]): string[] {
  if (!stored || !browser || isDeepStrictEqual(stored, browser)) return [];
  const [then, now] = [stored, browser].map(({ name, version, platform }) => `${name} ${version} on ${platform}`);
  return [`The baseline was shot with ${then}, and this run with ${now}. Pixels may differ for that reason alone.`];
}
