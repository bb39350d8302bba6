import type { Box } from "../model/report.js";
import { glance, settle, type Settling } from "./settle.js";
import type { Tab } from "./tab.js";

// Long enough for a scripted entrance animation. Anything that still moves after this is assumed never to stop.
const LONGEST_MOTION_MS = 2000;
const FEWEST_TRIES = 4;

export interface Framing {
  scale: number;
  /** In CSS pixels from the document's corner. The whole viewport if not given. */
  clip: Box | undefined;
  beyondViewport: boolean;
  /** How far the viewport's left edge is from the document's. */
  left?: number;
}

export interface StillFrame {
  png: Buffer;
  /** The previous frame, if the page never stood still. */
  previous?: Buffer;
}

export async function takeFrame(
  { page, cdp }: Tab,
  { scale, clip, beyondViewport, left = 0 }: Framing,
): Promise<Buffer> {
  if (cdp && left > 0) {
    // Playwright measures a clip from the viewport's left edge, not the document's, and would capture the wrong part.
    const { x, ...rest } = clip ?? { x: 0, y: await page.evaluate(() => scrollY), ...page.viewportSize()! };
    const options = { clip: { ...rest, x: x + left, scale }, captureBeyondViewport: beyondViewport };
    return Buffer.from((await cdp.send("Page.captureScreenshot", options)).data, "base64");
  }
  if (cdp && scale === 1 && !clip) {
    // Playwright has no option for Chromium's fast encoder, and does set-up of its own around each shot.
    const { data } = await cdp.send("Page.captureScreenshot", { optimizeForSpeed: true });
    return Buffer.from(data, "base64");
  }
  return page.screenshot({ clip, fullPage: beyondViewport, caret: "initial" });
}

export interface Sitting {
  settling: Settling;
  framing: Framing;
  /** Reads the page while the browser encodes the frame. It runs again if another frame has to be taken. */
  alongside(): Promise<void>;
  /** True if the page is known to move for ever, so that waiting for it is pointless. */
  isKnownToMove: boolean;
}

/** A timer that changes nothing when it fires, such as a retry, is no reason for another frame. */
async function stampOnceTimersHaveFired(settling: Settling): Promise<string | undefined> {
  const { stamp, hasTimers } = await glance(settling);
  if (!hasTimers) return stamp;
  await settle(settling);
  return (await glance(settling)).stamp;
}

/**
 * Takes one frame if the page provably stood still during it. Otherwise keeps settling and shooting until two frames
 * are equal.
 */
export async function takeStillFrame({ settling, framing, alongside, isKnownToMove }: Sitting): Promise<StillFrame> {
  const { tab } = settling;
  const { stamp } = await glance(settling);
  // Let the page submit its frame first. Reading the page before that would delay the frame.
  const reading = tab.page.evaluate(() => window.__mbVisualCheck.nextFrame()).then(alongside);
  let [previous] = await Promise.all([takeFrame(tab, framing), reading]);
  if (stamp !== undefined && stamp === (await stampOnceTimersHaveFired(settling))) return { png: previous };

  const deadline = Date.now() + (isKnownToMove ? 0 : LONGEST_MOTION_MS);
  for (let tries = 1; ; tries++) {
    await settle(settling);
    const png = await takeFrame(tab, framing);
    const isStill = png.equals(previous);
    if (isStill || (tries >= FEWEST_TRIES && Date.now() > deadline)) {
      await alongside();
      return isStill ? { png } : { png, previous };
    }
    previous = png;
  }
}
