// Turns what a search found into pages and states to shoot.
import { codeOfClick, locatorOf } from "../capture/clicks.js";
import { slugOf } from "../config/file-names.js";
import { withPages } from "../config/pages.js";
import type { Scenario, Settings } from "../config/settings.js";
import type { Click, Spot } from "../model/search.js";
import { SIDES } from "../model/sides.js";
import { restingSlots } from "../pages/slots.js";
import { notCompared, type PageResult } from "./compare-page.js";

/** The page has settled by the first click, so a control that is not there by then is not coming. */
const LONGEST_CLICK_MS = 10_000;

export const stateNameOf = (clicks: Click[]) => `click ${clicks.map(({ label }) => label).join(" > ")}`;

/** As an entry for `pages` in a config file. */
export function scenarioCodeOf({ path, clicks }: Spot): string {
  const steps = clicks.map((click) => `  ${codeOfClick(click)}`);
  return [
    `{ path: ${JSON.stringify(path)}, scenarios: { ${JSON.stringify(stateNameOf(clicks))}: async (page) => {`,
    ...steps,
    "} } }",
  ].join("\n");
}

/**
 * Returns the spot's page, with the slots that the spot adds.
 * @param pages The pages of the run so far.
 */
export function pageWith({ path, viewport, clicks }: Spot, pages: PageResult[], settings: Settings): PageResult {
  const named = () => withPages({ ...settings, pages: pages.map(({ target }) => target) }, [path]).pages.at(-1)!;
  const page = pages.find(({ target }) => target.path === path) ?? notCompared({ ...named(), isFound: true }, settings);
  if (clicks.length === 0) return page;

  const { scenarios } = page.target;
  const name = stateNameOf(clicks);
  const twins = scenarios.filter((other) => other.name.startsWith(name)).length;
  const scenario: Scenario = {
    name: twins > 0 ? `${name} (${twins + 1})` : name,
    slug: `${slugOf(name)}-${scenarios.length + 1}`,
    // At another width the controls may be others.
    foundAt: viewport,
    async steps(tab) {
      for (const click of clicks)
        await locatorOf(tab, click).click({
          timeout: Math.min(LONGEST_CLICK_MS, settings.timeoutMs),
          noWaitAfter: true,
        });
    },
  };
  const target = { ...page.target, scenarios: [...scenarios, scenario] };
  return {
    ...page,
    target,
    slots: [...page.slots, ...restingSlots(target, settings).filter((slot) => slot.scenario === scenario)],
  };
}

/** Drops found states that neither side can reach again. They were wrong guesses, not failures of the app. */
export function withoutLostStates(page: PageResult): PageResult {
  const isLost = (key: string) => SIDES.every((side) => page.loads[side].first?.failures.has(key));
  return { ...page, slots: page.slots.filter(({ scenario, key }) => !(scenario?.foundAt && isLost(key))) };
}
