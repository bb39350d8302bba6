import { FORCED_STATES } from "../capture/forced-states.js";
import type { VisitPlan } from "../capture/visit.js";
import { groupAlike } from "../common/grouping.js";
import type { PageTarget, Scenario, Settings } from "../config/settings.js";
import type { Look, ScrollTarget } from "../model/look.js";
import type { Theme, Viewport } from "../model/report.js";
import type { Sides } from "../model/sides.js";

/** One shot that a page is to have on each side. */
export interface Slot {
  theme: Theme;
  viewport: Viewport;
  /** "default", "hover", "focus", or the name of a scenario or a look. */
  state: string;
  /**
   * Such as `dark-narrow` or `dark-narrow.hover`. The state follows a dot, because viewport names and slugs can have
   * hyphens.
   */
  key: string;
  scenario?: Scenario | undefined;
  /** Set for an extra shot that the account of the change asked for. */
  look?: Look<Sides<ScrollTarget>>;
  /** Equal for two looks if taking one makes the other unnecessary. */
  likeness?: string;
}

export function slotOf(theme: Theme, viewport: Viewport, state?: Pick<Scenario, "name" | "slug">): Slot {
  const key = `${theme}-${viewport.name}${state ? `.${state.slug}` : ""}`;
  return { theme, viewport, state: state?.name ?? "default", key };
}

export const hasForcedStates = ({ scenario, look }: Slot) => !scenario && !look;

/** A resting slot, followed by its forced states. */
export function withForcedStates(slot: Slot): Slot[] {
  return [slot, ...(hasForcedStates(slot) ? FORCED_STATES.map((state) => forcedSlotOf(slot, state)) : [])];
}

export function forcedSlotOf({ theme, viewport }: Pick<Slot, "theme" | "viewport">, state: string): Slot {
  return slotOf(theme, viewport, { name: state, slug: state });
}

/** The slots that every page has, in the order of the report. */
export function restingSlots({ scenarios }: PageTarget, { themes, viewports }: Settings): Slot[] {
  return [undefined, ...scenarios].flatMap((scenario) =>
    themes.flatMap((theme) =>
      viewports
        .filter(({ name }) => name === (scenario?.foundAt ?? name))
        .map((viewport) => ({ ...slotOf(theme, viewport, scenario), scenario })),
    ),
  );
}

/**
 * Groups slots into visits, each in shooting order. There is one visit for each device scale, one for each scenario at
 * each viewport, and one for the looks.
 */
export function planVisits(target: PageTarget, slots: Slot[]): { plan: VisitPlan; slots: Slot[] }[] {
  // Go from wide to narrow. Narrowing gives the right frame at once, while widening shows a wrong frame first and may
  // leave a sidebar closed.
  const widestFirst = slots.toSorted((a, b) => b.viewport.width - a.viewport.width);
  const visits = groupAlike(widestFirst, ({ viewport, scenario, look, state }) => [
    viewport.scale,
    scenario ? [viewport.name, state] : [Boolean(look), look?.early],
  ]);
  return visits.map((ofVisit) => {
    const [{ viewport, scenario, look }] = ofVisit;
    // Each viewport starts in the theme that is already showing, which saves a switch.
    const inOrder = groupAlike(ofVisit, (slot) => [slot.viewport.name, slot.state]).flatMap((themes, at) =>
      at % 2 === 0 ? themes : themes.toReversed(),
    );
    return { plan: { target, scenario, scale: viewport.scale, isEarly: look?.early === true }, slots: inOrder };
  });
}
