import type { CDPSession, Page } from "@playwright/test";
import { FORCEABLE, type Forceable } from "../model/look.js";
import { MARKS, type StateOptions } from "./in-page/protocol.js";

export const FORCED_STATES = ["hover", "focus"] as const;
export type ForcedState = (typeof FORCED_STATES)[number];

const FOCUSED = ["focus", "focus-visible", "focus-within"];
const PSEUDO_CLASSES: Record<ForcedState, [mark: string, pseudoClasses: string[]][]> = {
  hover: [[MARKS.hover, ["hover"]]],
  focus: [
    [MARKS.within, ["focus-within"]],
    [MARKS.focus, FOCUSED],
  ],
};

/** Forces :hover or :focus on every interactive element at once, as DevTools does for one. No event is sent. */
export class StateForcer {
  #marked = new Map<string, number[]>();
  #forced = new Map<number, string[]>();
  #enabling: Promise<unknown> | undefined;

  constructor(
    private readonly page: Page,
    private readonly cdp: CDPSession,
  ) {}

  /** Finds the interactive elements as the page now stands. */
  async findElements(options: StateOptions): Promise<void> {
    const { cdp, page } = this;
    const [hasChanged] = await Promise.all([
      page.evaluate((given) => window.__mbVisualCheck.prepareStates(given), options),
      this.#enable(),
    ]);
    if (!hasChanged) return;
    await cdp.send("DOM.getDocument", { depth: 0 });
    const found = Object.values(MARKS).map(async (mark) => [mark, await this.#search(mark)] as const);
    this.#marked = new Map(await Promise.all(found));
  }

  async force(state: ForcedState | undefined): Promise<void> {
    const wanted = new Map<number, string[]>();
    for (const [mark, pseudoClasses] of state ? PSEUDO_CLASSES[state] : []) {
      for (const nodeId of this.#marked.get(mark) ?? []) wanted.set(nodeId, pseudoClasses);
    }
    await this.#apply(wanted);
  }

  /** Forces each pseudo-class on every element that can have it. Do not combine it with `findElements` on one page. */
  async forceEverywhere(pseudoClasses: Forceable[]): Promise<void> {
    await this.#enable();
    const { root } = await this.cdp.send("DOM.getDocument", { depth: 0 });
    const wanted = new Map<number, string[]>();
    for (const name of pseudoClasses) {
      const selector = `:is(${FORCEABLE[name]}):not(head *, svg *)`;
      const { nodeIds } = await this.cdp.send("DOM.querySelectorAll", { nodeId: root.nodeId, selector });
      const forced = name === "focus" ? FOCUSED : [name];
      for (const nodeId of nodeIds) wanted.set(nodeId, [...(wanted.get(nodeId) ?? []), ...forced]);
    }
    await this.#apply(wanted);
  }

  #enable(): Promise<unknown> {
    return (this.#enabling ??= Promise.all([this.cdp.send("DOM.enable"), this.cdp.send("CSS.enable")]));
  }

  async #apply(wanted: Map<number, string[]>): Promise<void> {
    const calls = [...new Set([...this.#forced.keys(), ...wanted.keys()])].map((nodeId) =>
      this.cdp.send("CSS.forcePseudoState", { nodeId, forcedPseudoClasses: wanted.get(nodeId) ?? [] }),
    );
    this.#forced = wanted;
    // An element may have left the page since it was found.
    await Promise.allSettled(calls);
  }

  /**
   * Disables the DOM and CSS domains, which lifts any forced state. Left on, they would report every node of the next
   * load.
   */
  async release(): Promise<void> {
    if (this.#enabling) await Promise.all([this.cdp.send("CSS.disable"), this.cdp.send("DOM.disable")]);
    this.#enabling = undefined;
    this.#marked.clear();
    this.#forced.clear();
  }

  /** A search, unlike a selector, reaches into shadow roots. */
  async #search(attribute: string): Promise<number[]> {
    const { searchId, resultCount } = await this.cdp.send("DOM.performSearch", { query: attribute });
    if (resultCount === 0) return [];
    const { nodeIds } = await this.cdp.send("DOM.getSearchResults", { searchId, fromIndex: 0, toIndex: resultCount });
    return nodeIds;
  }
}
