import { FORCED_STATES } from "../capture/forced-states.js";
import type { PageTarget, Settings } from "../config/settings.js";
import type { Examiner } from "./examiner.js";
import type { Insights } from "./insights.js";
import { anticipate, judgeForcedState, judgePair, type Pair, type Ruling } from "./judge.js";
import { LATE } from "./late-modules.js";
import { forcedSlotOf, restingSlots, type Slot } from "./slots.js";
import type { Shot, Side, Take } from "./take.js";

/** Everything that a run learns about one page. */
export class Trial {
  /** For each side the take that is compared, then one from a fresh load if there was doubt. */
  readonly takes: Record<Side, Take[]> = { before: [], after: [] };
  /** By the key of a slot. A forced state has one only if it is worth reporting. */
  rulings = new Map<string, Ruling>();
  readonly slots: Slot[];
  /** Set with the rulings, while the observations are in memory. */
  insights: Insights | undefined;
  #anticipating: Promise<unknown> = Promise.resolve();

  constructor(
    readonly target: PageTarget,
    readonly examiner: Examiner,
    private readonly settings: Settings,
  ) {
    this.slots = restingSlots(target, settings);
  }

  /** A page that failed cannot be compared, but one that is missing may exist on the other side. */
  get needsBefore(): boolean {
    const [after] = this.takes.after;
    return this.slots.some(({ key }) => after?.shots.has(key) || after?.failures.get(key)?.isMissing);
  }

  get isDoubtful(): boolean {
    return [...this.rulings.values()].some(({ isDoubtful }) => isDoubtful);
  }

  /** Whether "after" has to be shot again, at the greater height that "before" turned out to need. */
  get isBeforeTaller(): boolean {
    return this.slots.some((slot) => {
      const pair = this.pairOf(slot);
      return pair && pair.before[0].layoutHeight > pair.after[0].layoutHeight;
    });
  }

  /** Whether every theme gave the very same picture, so that the app seems not to follow the one asked for. */
  get ignoresThemes(): boolean {
    const [first] = this.slots;
    const digests = this.slots
      .filter(({ viewport, state }) => viewport === first?.viewport && state === first.state)
      .map(({ key }) => this.takes.after[0]?.shots.get(key)?.digest);
    return digests.length > 1 && digests.every((digest) => digest && digest === digests[0]);
  }

  pairOf(slot: Slot): Pair | undefined {
    const shotsOf = (side: Side) => this.takes[side].map(({ shots }) => shots.get(slot.key));
    const [[before, beforeAgain], [after, afterAgain]] = [shotsOf("before"), shotsOf("after")];
    const canRepeatBefore = this.settings.before.kind !== "baseline";
    return before && after && { slot, before: [before, beforeAgain], after: [after, afterAgain], canRepeatBefore };
  }

  get allSlots(): Slot[] {
    return this.slots.flatMap((resting) => this.withForcedStates(resting));
  }

  /** A resting slot, followed by its forced states. */
  withForcedStates(slot: Slot): Slot[] {
    return [slot, ...(slot.state === "default" ? FORCED_STATES.map((state) => forcedSlotOf(slot, state)) : [])];
  }

  /** Begins on a pair while the rest of its page is being shot. A failure is met again in `judge`. */
  anticipate(key: string, before: Shot, after: Shot): void {
    const slot = this.allSlots.find((one) => one.key === key);
    const work = slot && anticipate(this.examiner, slot, before, after, this.slots.includes(slot));
    this.#anticipating = Promise.allSettled([this.#anticipating, work]);
  }

  async judge(): Promise<void> {
    await this.#anticipating;
    const rulings = new Map<string, Ruling>();
    for (const slot of this.slots) {
      const [pair, ...forcedPairs] = this.withForcedStates(slot).map((one) => this.pairOf(one));
      if (!pair) continue;
      const resting = await judgePair(this.examiner, pair);
      rulings.set(slot.key, resting);
      for (const forced of forcedPairs) {
        const ruling = forced && (await judgeForcedState(this.examiner, forced, resting));
        if (forced && ruling) rulings.set(forced.slot.key, ruling);
      }
    }
    this.rulings = rulings;
    this.insights = await (await LATE.insights()).insightsOf(this);
  }
}
