// Runs in every frame before the page's own scripts.
import { applyStyles } from "./apply-styles.js";
import { awaitLoaders } from "./await-loaders.js";
import { realAnimationFrame, realSetTimeout, resetRounds, shortTimers, skipTimers, startClock } from "./clock.js";
import { finishAnimations } from "./finish-animations.js";
import { fixText } from "./fix-text.js";
import { loadFonts } from "./load-fonts.js";
import { loadImages } from "./load-images.js";
import { markInteractive } from "./mark-interactive.js";
import { measureOverflow } from "./measure-overflow.js";
import { countChanges } from "./motion.js";
import { pauseMedia } from "./pause-media.js";
import type { Probe, ProbeRules } from "./protocol.js";
import { allRoots, type Roots, watchShadowRoots } from "./roots.js";
import type { Stabiliser } from "./stabiliser.js";

const STABILISERS: Stabiliser[] = [
  applyStyles,
  fixText,
  finishAnimations,
  pauseMedia,
  loadImages,
  loadFonts,
  awaitLoaders,
];
// A frame that is out of view gets no animation frames.
const UNSEEN_FRAME_WAIT_MS = 100;

/** Lets resize observers, and the renders that they queue, have their turn. */
function nextFrame(): Promise<void> {
  return new Promise((resolve) => {
    realAnimationFrame(() => realSetTimeout(resolve));
    if (window !== top) realSetTimeout(resolve, UNSEEN_FRAME_WAIT_MS);
  });
}

function stabilise(roots: Roots, rules: ProbeRules): Probe {
  const results = STABILISERS.map((stabiliser) => stabiliser(roots, rules));
  return {
    pending: results.flatMap((result) => result.pending ?? []),
    disturbed: results.some((result) => result.disturbed),
  };
}

async function probe(rules: ProbeRules, skipTime: boolean): Promise<Probe> {
  await nextFrame();
  const { pending, disturbed } = stabilise(allRoots(), rules);
  const skipped = skipTime && pending.length === 0 && (await skipTimers());
  return { pending, disturbed: disturbed || skipped };
}

function glance(rules: ProbeRules): number | undefined {
  const roots = allRoots();
  const { pending, disturbed } = stabilise(roots, rules);
  return disturbed || pending.length > 0 || shortTimers().length > 0 ? undefined : countChanges(roots);
}

let clickedLast = false;
addEventListener("pointerdown", () => (clickedLast = true), true);
addEventListener("pointermove", () => (clickedLast = false), true);
watchShadowRoots();

window.__mbVisualCheck = {
  startClock,
  probe,
  glance,
  nextFrame,
  beginSettling: resetRounds,
  measureOverflow,
  markInteractive,
  pointerClickedLast: () => clickedLast,
  boxOf(selector) {
    const box = document.querySelector(selector)?.getBoundingClientRect();
    return box && { x: box.x + scrollX, y: box.y + scrollY, width: box.width, height: box.height };
  },
};
