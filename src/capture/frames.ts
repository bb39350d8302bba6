import type { Box, Size } from "../model/report.js";
import type { Tab } from "./tab.js";

// Enough for a script's entrance animation to end. What still moves after that moves for ever.
const LONGEST_MOTION_MS = 2000;
const FEWEST_TRIES = 4;

export interface Framing {
  scale: number;
  /** In CSS pixels from the document's corner. The whole viewport if not given. */
  clip: Box | undefined;
  beyondViewport: boolean;
}

export interface StillFrame {
  png: Buffer;
  /** The frame before it, when the page would not hold still. */
  previous?: Buffer;
}

export async function takeFrame({ page, cdp }: Tab, { scale, clip, beyondViewport }: Framing): Promise<Buffer> {
  if (cdp && scale === 1 && !clip) {
    // Playwright has no option for Chromium's fast encoder, and does set-up of its own around each shot.
    const { data } = await cdp.send("Page.captureScreenshot", { optimizeForSpeed: true });
    return Buffer.from(data, "base64");
  }
  return page.screenshot({ clip, fullPage: beyondViewport, caret: "initial" });
}

/** Takes frames, settling between them, until two in a row are equal. */
export async function takeStillFrame(take: () => Promise<Buffer>, settle: () => Promise<void>): Promise<StillFrame> {
  const deadline = Date.now() + LONGEST_MOTION_MS;
  let previous = await take();
  for (let tries = 1; ; tries++) {
    await settle();
    const png = await take();
    if (png.equals(previous)) return { png };
    if (tries >= FEWEST_TRIES && Date.now() > deadline) return { png, previous };
    previous = png;
  }
}

/** Read from the header, without decoding. */
export function sizeOfPng(png: Buffer): Size {
  return { width: png.readUInt32BE(16), height: png.readUInt32BE(20) };
}
