import type { Stabiliser } from "./stabiliser.js";

// Finishing a transition of an inherited property starts one in each child, a level at a time.
const MOST_LEVELS = 20;

/** Jumps to the end of each animation rather than switching them off, so that the page still gets its end events. */
export const finishAnimations = ((roots) => {
  for (let level = 0; level < MOST_LEVELS; level++) {
    const running = roots
      .flatMap((root) => root.getAnimations())
      .filter(({ playState, playbackRate }) => playState === "running" && playbackRate !== 0)
      .filter(({ timeline }) => timeline instanceof DocumentTimeline);
    if (running.length === 0) break;
    for (const animation of running) {
      if (Number.isFinite(animation.effect?.getComputedTiming().endTime)) animation.finish();
      else animation.cancel();
    }
  }
  return {};
}) satisfies Stabiliser;
