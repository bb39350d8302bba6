// What the runner and its script inside the page say to each other.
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
}

export interface Probe {
  /** What the page is still waiting for, each as a phrase. */
  pending: string[];
  /** Whether anything was moved on, so that the page has to be probed again. */
  disturbed: boolean;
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

export interface Agent {
  startClock(epochMs: number): void;
  /** Applies every stabiliser once. With `skipTime`, a page that waits for nothing else has its short timers fired. */
  probe(rules: ProbeRules, skipTime: boolean): Promise<Probe>;
  beginSettling(): void;
  /** Applies every stabiliser at once. */
  glance(rules: ProbeRules): Glance;
  nextFrame(): Promise<void>;
  measureOverflow(scroller: string | undefined): Overflow;
  /**
   * Marks the elements on which to force a state, and says whether any mark changed.
   * @param toCompareStyles Whether `readStateEffect` will be asked, which needs to know the page at rest.
   */
  prepareStates(toCompareStyles: boolean): Promise<boolean>;
  readStateEffect(): StateEffect | undefined;
  /** Whether a script has asked for the colour scheme, and so may not notice when it changes. */
  askedForScheme(): boolean;
  boxOf(selector: string): Box | undefined;
  /** Whether the pointer's last act was a click, rather than a move onto something. */
  pointerClickedLast(): boolean;
}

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
