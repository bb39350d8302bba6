// "Before" does not change between the comparisons of a watch. So its shots are reused for as long as its data is
// replayed too.
import type { ForcedState } from "../capture/forced-states.js";
import type { StateEffect } from "../capture/in-page/protocol.js";
import type { PageShots, Shot } from "../capture/shots.js";
import type { Slot } from "../pages/slots.js";

/** What "before" gave for one slot, at one height. */
export interface KeptSlot {
  /** The resting shot, and those forced states that had to be shot. */
  shots: Map<string, Shot>;
  effects: Map<ForcedState, StateEffect | undefined>;
}

/** The kept slots of one visit. */
export interface KeptVisit {
  /** The height that the page itself needs, by the key of a slot. */
  fits: Map<string, number>;
  /** By the key of a slot and the height at which it was laid out. */
  slots: Map<string, KeptSlot>;
  facts: Pick<PageShots, "errors" | "code" | "draws"> | undefined;
}

export class KeptShots {
  readonly #visits = new Map<string, KeptVisit>();

  /** Slots are kept by the whole sequence of a visit, so that both sides reach each slot by the same steps. */
  visitOf(path: string, slots: Slot[]): KeptVisit {
    const route = slots.map(({ key, viewport, scenario, look }) => [
      key,
      viewport,
      scenario?.name,
      look && { ...look, scroll: look.scroll?.before },
    ]);
    const id = JSON.stringify([path, route]);
    if (!this.#visits.has(id)) this.#visits.set(id, { fits: new Map(), slots: new Map(), facts: undefined });
    return this.#visits.get(id)!;
  }
}
