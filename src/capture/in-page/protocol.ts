// What the runner and its script inside the page say to each other.
import type { ScrollTarget } from "../../model/look.js";
import type { Box } from "../../model/report.js";

export interface FixedText {
  selector: string;
  text: string;
}

export interface ProbeRules {
  mask: string[];
  hide: string[];
  fixedText: FixedText[];
  /** Any element that matches means the page is still loading. */
  loaders: string[];
  /** False to keep the page as it is before any timer of a second or more has fired. */
  skipsSlowTimers: boolean;
}

/** What the runner knows, and the page does not. */
export interface Situation {
  /** No request is open. */
  isIdle: boolean;
  /** Something that the app or the user named has yet to appear. */
  isWaiting: boolean;
}

export interface Probe {
  /** What the page is still waiting for, each as a phrase. */
  pending: string[];
  /** Whether anything was moved on, so that the page has to be probed again. */
  disturbed: boolean;
  /** Words such as "Loading…" that are on show. */
  loadingText?: string | undefined;
  /** Whether those words are still worth waiting out. */
  awaitsText?: boolean;
}

export interface Glance {
  /** Two equal counts mean that nothing moved between them. Undefined when that cannot be known. */
  changes: number | undefined;
  /** Whether a short timer is still to fire. */
  hasTimers: boolean;
}

export interface Overflow {
  /** How far the document, and the app's main scroller, reach below the viewport. */
  document: number;
  scroller: number;
  /** How far the viewport's left edge is from the document's. Above 0 on a right-to-left page that is too wide. */
  left: number;
  /** Changes whenever the vertical layout does. */
  layout: number;
  /** Other scrollers that hide part of their content. */
  clipped: { element: string; pixels: number }[];
}

/** What a forced state does to a page. Where both sides give the same texts, their frames cannot differ. */
export interface StateEffect {
  /** How each element that the state changed is now painted, wherever it stands. */
  styles: string;
  /** Where those elements stand, with every text and all that could cover them. */
  places: string;
  /** Whether a changed element shows an image or a canvas, whose pixels its styles do not tell. */
  showsPictures: boolean;
}

export interface StateOptions {
  /** Whether `readStateEffect` will be asked, which needs to know the page at rest. */
  toCompareStyles: boolean;
  /** As in every stored baseline. Otherwise whatever a rule names is hovered. */
  hoversControlsOnly: boolean;
}

/** What has happened since the page was loaded. */
export interface History {
  /** How many random numbers it drew. */
  draws: number;
  /** The classes that were on show until time was skipped. */
  vanished: string[];
}

export interface Agent {
  start(options: { epochMs: number; seed: number }): void;
  /** Applies every stabiliser once. A page that waits for nothing else has its short timers fired. */
  probe(rules: ProbeRules, situation: Situation): Promise<Probe>;
  beginSettling(): void;
  holdSlowTimers(holds: boolean): void;
  /** Applies every stabiliser at once. */
  glance(rules: ProbeRules): Glance;
  nextFrame(): Promise<void>;
  measureOverflow(scroller: string | undefined): Overflow;
  /** Marks the elements on which to force a state, and says whether any mark changed. */
  prepareStates(options: StateOptions): Promise<boolean>;
  readStateEffect(): StateEffect | undefined;
  /** Whether a script has asked for the colour scheme, and so may not notice when it changes. */
  askedForScheme(): boolean;
  missedResize(): boolean;
  /** Closed ones too. */
  hasShadowRoots(): boolean;
  scrollTo(target: ScrollTarget | undefined): void;
  history(): History;
  /** From the viewport's left edge and the document's top. */
  boxOf(selector: string): Box | undefined;
  /** Whether the pointer's last act was a click, rather than a move onto something. */
  pointerClickedLast(): boolean;
}

/** Turns whatever a masked element draws, canvases and frames included, into one flat colour. */
export const MASK_FILTER = "contrast(0)";

/** Attributes by which `markInteractive` tells the runner where to force a state. */
export const MARKS = {
  hover: "data-mb-visual-hover",
  focus: "data-mb-visual-focus",
  within: "data-mb-visual-within",
} as const;

declare global {
  interface Window {
    __mbVisualCheck: Agent;
  }
}
