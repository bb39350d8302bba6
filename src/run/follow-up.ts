// Keeps the account of the change for one page, and turns the looks that it asks for into slots.
import { groupBy } from "../common/grouping.js";
import { pictureOf } from "../capture/shots.js";
import type { PageTarget, Settings } from "../config/settings.js";
import type { AccountEntry } from "../model/report.js";
import { onSides, otherSide, type Side } from "../model/sides.js";
import { hasForcedStates, type Slot, slotOf } from "../pages/slots.js";
import { accountFor, type WantedLook } from "../verdict/account/account.js";
import type { Part } from "../verdict/account/parts.js";
import type { View } from "../verdict/account/view.js";
import type { Loads } from "./examine-page.js";
import type { Measurements } from "./measurements.js";

/** A change with many breakpoints and states would otherwise multiply the shots of every page. */
const MOST_LOOKS = 10;

type SlotView = View & { slot: Slot };

export interface FollowUp {
  account: AccountEntry[];
  /** The looks that have not been taken yet. */
  slots: Slot[];
}

export interface Accounting {
  target: PageTarget;
  parts: Part[];
  settings: Settings;
  measure: Measurements;
}

export async function followUp(slots: Slot[], loads: Loads, accounting: Accounting): Promise<FollowUp> {
  const { target, parts, settings } = accounting;
  if (parts.length === 0) return { account: [], slots: [] };
  const found = await Promise.all(slots.map((slot) => viewsOf(slot, loads, accounting)));
  const { account, looks } = accountFor(
    parts,
    onSides((side) => found.flatMap((views) => views[side])),
  );

  const allowed = looks.filter(({ look }) => (settings.states || !look.force) && !(target.crop && look.scroll));
  const all = [...slots];
  const likenessOf = ({ view, likeness }: WantedLook<SlotView>) => `${view.slot.scenario?.name} ${likeness}`;
  for (const [likeness, [wanted]] of groupBy(allowed, likenessOf)) {
    const isFull = all.filter(({ look }) => look).length >= MOST_LOOKS * settings.themes.length;
    if (!isFull && !all.some((slot) => slot.likeness === likeness))
      all.push(...slotsFor(wanted, likeness, all, settings));
  }
  return { account, slots: all.slice(slots.length) };
}

/** For each side, the page and its frames. Returns an empty result unless both sides were shot. */
async function viewsOf(slot: Slot, loads: Loads, { measure, settings }: Accounting) {
  const shots = onSides((side) => loads[side].first?.shots.get(slot.key));
  const documentsOf = (side: Side) => (shots.before && shots.after ? measure.observeWithFrames(shots[side]!) : []);
  const documents = { before: await documentsOf("before"), after: await documentsOf("after") };
  return onSides((side) =>
    documents[side].map((observation, at): SlotView => {
      const shot = shots[side]!;
      const { theme, viewport, look } = slot;
      const page = pictureOf(shot, viewport.scale);
      const frame = observation.frame?.box;
      // In a frame, as much of its viewport as is inside the image.
      const picture = frame
        ? { x: 0, y: 0, width: frame.width, height: Math.min(frame.height, page.y + page.height - frame.y) }
        : page;
      const hasStates = settings.states && hasForcedStates(slot) && !frame;
      const { layoutHeight, vanished } = shot;
      return {
        slot,
        observation,
        counterpart: documents[otherSide(side)][at],
        picture,
        theme,
        viewport,
        layoutHeight,
        look,
        hasStates,
        vanished,
      };
    }),
  );
}

/**
 * Makes one slot for each theme. A look that only resizes becomes a named viewport, and any other look becomes a state.
 */
function slotsFor(
  { view, size, look }: WantedLook<SlotView>,
  likeness: string,
  taken: Slot[],
  { themes }: Settings,
): Slot[] {
  const { scenario, viewport: from } = view.slot;
  const isResized = size.width !== from.width || size.height !== from.height;
  const viewport = isResized ? { ...size, name: `${size.width}x${size.height}`, scale: 1 } : from;
  const forced = look.force?.map((name) => (name === "hover" || name === "focus" ? `all-${name}` : name)) ?? [];
  const words = [look.media ?? [], forced, look.scroll ? "scrolled" : [], look.early ? "early" : []].flat();
  for (let count = 1; ; count++) {
    const own = count > 1 ? [...words, String(count)] : words;
    const state = {
      name: [scenario?.name ?? [], own].flat().join(" "),
      slug: [scenario?.slug ?? [], own].flat().join("-"),
    };
    const slots = themes.map((theme) => ({
      ...slotOf(theme, viewport, state.name ? state : undefined),
      scenario,
      look,
      likeness,
    }));
    if (!taken.some(({ key }) => key === slots[0]?.key)) return slots;
  }
}
