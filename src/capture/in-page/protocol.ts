// The messages between the runner and its script inside the page.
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

/** Facts that the runner passes to the page, which cannot find them out itself. */
export interface Situation {
  /** No request is open. */
  isIdle: boolean;
  /** Something that the app or the user named has yet to appear. */
  isWaiting: boolean;
}

export interface Probe {
  /** What the page is still waiting for, each as a phrase. */
  pending: string[];
  /** Whether this probe changed the page, in which case it has to be probed again. */
  disturbed: boolean;
  /** Words such as "Loading…" that are on show. */
  loadingText?: string | undefined;
  /** Whether to keep waiting for those words to disappear. */
  awaitsText?: boolean;
}

export interface Glance {
  /**
   * Counts changes to the page. If two counts are equal, nothing moved between them. Undefined if that cannot be known.
   */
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

/** The effect of a forced state on a page. If these texts are equal on both sides, so are the frames. */
export interface StateEffect {
  /** How each element that the state changed is now painted, wherever it stands. */
  styles: string;
  /** The positions of those elements, of all text, and of everything that could cover them. */
  places: string;
  /** Whether a changed element shows an image or a canvas, whose pixels its styles do not tell. */
  showsPictures: boolean;
}

export interface StateOptions {
  /** Set if `readStateEffect` will be called. The page's styles at rest are then recorded first. */
  toCompareStyles: boolean;
  /** Hover only controls, as stored baselines did. Otherwise every element with a `:hover` rule is hovered. */
  hoversControlsOnly: boolean;
}

/** What has happened since the page was loaded. */
export interface History {
  /** How many random numbers it drew. */
  draws: number;
  /** The classes that disappeared when timers were fired early. */
  vanished: string[];
}

export interface Agent {
  start(options: { epochMs: number; seed: number }): void;
  /** Applies every stabiliser once. If the page waits for nothing else, it also fires the page's short timers. */
  probe(rules: ProbeRules, situation: Situation): Promise<Probe>;
  beginSettling(): void;
  holdSlowTimers(holds: boolean): void;
  /** Applies every stabiliser at once. */
  glance(rules: ProbeRules): Glance;
  nextFrame(): Promise<void>;
  measureOverflow(scroller: string | undefined): Overflow;
  /** Marks the elements on which to force a state, and returns whether any mark changed. */
  prepareStates(options: StateOptions): Promise<boolean>;
  readStateEffect(): StateEffect | undefined;
  /** Whether a script has asked for the colour scheme, and so may not notice when it changes. */
  askedForScheme(): boolean;
  missedResize(): boolean;
  /** Closed shadow roots count too. */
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
