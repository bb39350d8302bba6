import { FORCED_STATES } from "../capture/forced-states.js";
import type { VisitPlan } from "../capture/visit.js";
import type { PageTarget, Scenario, Settings } from "../config/settings.js";
import type { Theme, Viewport } from "../model/report.js";

/** One cell of a page's matrix. Each side has a shot for it. */
export interface Slot {
  theme: Theme;
  viewport: Viewport;
  /** "default", "hover", "focus" or a scenario's name. */
  state: string;
  /** Such as `dark-narrow` or `dark-narrow.hover`. A dot, because both a viewport's name and a slug can have hyphens. */
  key: string;
}

export function slotOf(theme: Theme, viewport: Viewport, state?: Pick<Scenario, "name" | "slug">): Slot {
  const key = `${theme}-${viewport.name}${state ? `.${state.slug}` : ""}`;
  return { theme, viewport, state: state?.name ?? "default", key };
}

/** A resting slot, followed by its forced states. A scenario has none. */
export function withForcedStates(slot: Slot): Slot[] {
  return [slot, ...(slot.state === "default" ? FORCED_STATES.map((state) => forcedSlotOf(slot, state)) : [])];
}

export function forcedSlotOf({ theme, viewport }: Pick<Slot, "theme" | "viewport">, state: string): Slot {
  return slotOf(theme, viewport, { name: state, slug: state });
}

/** The slots with no forced state, in the order of the report. */
export function restingSlots({ scenarios }: PageTarget, { themes, viewports }: Settings): Slot[] {
  return [undefined, ...scenarios].flatMap((scenario) =>
    themes.flatMap((theme) => viewports.map((viewport) => slotOf(theme, viewport, scenario))),
  );
}

/** The loads that a page needs: one for each device scale, and one for each scenario at each viewport. */
export function visitPlans(target: PageTarget, { viewports }: Settings): VisitPlan[] {
  // Narrowing is exact at once, while widening shows a wrong frame first and may leave a sidebar closed.
  const widestFirst = viewports.toSorted((a, b) => b.width - a.width);
  return [...new Set(widestFirst.map(({ scale }) => scale))].flatMap((scale): VisitPlan[] => {
    const ofScale = widestFirst.filter((viewport) => viewport.scale === scale) as VisitPlan["viewports"];
    return [
      { target, scenario: undefined, viewports: ofScale },
      ...target.scenarios.flatMap((scenario) =>
        ofScale.map((viewport): VisitPlan => ({ target, scenario, viewports: [viewport] })),
      ),
    ];
  });
}

/** Each viewport starts in the theme that is already showing, which saves a switch. */
export function slotsInShootingOrder({ viewports, scenario }: VisitPlan, { themes }: Settings): Slot[] {
  return viewports.flatMap((viewport, at) =>
    (at % 2 === 0 ? themes : themes.toReversed()).map((theme) => slotOf(theme, viewport, scenario)),
  );
}
