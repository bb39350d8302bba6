import type { Page } from "@playwright/test";
import type { Viewport } from "../model/report.js";
import type { Overflow } from "./in-page/protocol.js";

// Content that loads as it scrolls into view makes the page taller again, so several steps may be needed.
const MOST_STEPS = 6;

export interface Fit {
  /** The viewport height at which all of the page shows, or the cap. */
  height: number;
  /**
   * True if the page grows whenever the viewport does. The part below the viewport is then captured without resizing.
   */
  beyondViewport: boolean;
}

export interface Fitting {
  scroller: string | undefined;
  maxHeight: number;
  /** Sets the viewport's height and lets the page settle. */
  resize(height: number): Promise<void>;
}

export function measureOverflow(page: Page, scroller: string | undefined): Promise<Overflow> {
  return page.evaluate((selector) => window.__mbVisualCheck.measureOverflow(selector), scroller);
}

/** Grows the viewport until nothing is below the fold. A full-page screenshot cannot do that for an inner scroller. */
export async function fitHeight(page: Page, viewport: Viewport, fitting: Fitting): Promise<Fit> {
  const { scroller, maxHeight, resize } = fitting;
  let height = viewport.height;
  await resize(height);
  let overflow = await measureOverflow(page, scroller);
  for (let step = 0; step < MOST_STEPS; step++) {
    const hidden = Math.max(overflow.document, overflow.scroller);
    const taller = Math.min(height + hidden, maxHeight);
    if (taller <= height) break;
    await resize(taller);
    const next = await measureOverflow(page, scroller);
    // Sections of 100vh grow by as much as the viewport did, so growing it further would never end.
    if (next.document > 0 && next.document >= overflow.document) {
      await resize(viewport.height);
      return { height: viewport.height, beyondViewport: true };
    }
    height = taller;
    const isStuck = next.scroller === overflow.scroller && next.document === overflow.document;
    overflow = next;
    if (isStuck) break;
  }
  return { height, beyondViewport: overflow.document > 0 && height < maxHeight };
}
