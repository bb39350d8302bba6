// Runs in every frame before the page's own scripts.
import { applyStyles } from "./apply-styles.js";
import { awaitLoaders } from "./await-loaders.js";
import { realAnimationFrame, realSetTimeout, forgetChains, shortTimers, skipTimers, startClock } from "./clock.js";
import { finishAnimations } from "./finish-animations.js";
import { fixText } from "./fix-text.js";
import { loadFonts } from "./load-fonts.js";
import { loadImages } from "./load-images.js";
import { markInteractive } from "./mark-interactive.js";
import { measureOverflow } from "./measure-overflow.js";
import { askedForScheme, watchMediaQueries } from "./media-queries.js";
import { changesSoFar, countChanges, watchMotion } from "./motion.js";
import { pauseMedia } from "./pause-media.js";
import type { Glance, Probe, ProbeRules } from "./protocol.js";
import { requestsSoFar, watchRequests } from "./requests.js";
import { allRoots, type Roots, watchShadowRoots } from "./roots.js";
import type { Stabiliser } from "./stabiliser.js";
import { noteRestingStyles, readStateEffect } from "./state-effect.js";
import { findStateRules } from "./state-rules.js";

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
  const roots = allRoots();
  const { pending, disturbed } = stabilise(roots, rules);
  const skipped = skipTime && pending.length === 0 && (await skipQuietTimers(roots));
  return { pending, disturbed: disturbed || skipped };
}

/** Timers that only set more timers are fired one after another, since a probe for each would cost a frame. */
async function skipQuietTimers(roots: Roots): Promise<boolean> {
  countChanges(roots);
  const [changes, requests] = [changesSoFar(), requestsSoFar()];
  let hasSkipped = false;
  while (changes === changesSoFar() && requests === requestsSoFar() && (await skipTimers())) {
    hasSkipped = true;
    await new Promise((resolve) => realSetTimeout(resolve));
  }
  return hasSkipped;
}

function glance(rules: ProbeRules): Glance {
  const roots = allRoots();
  const { pending, disturbed } = stabilise(roots, rules);
  const changes = disturbed || pending.length > 0 ? undefined : countChanges(roots);
  return { changes, hasTimers: shortTimers().length > 0 };
}

let clickedLast = false;
addEventListener("pointerdown", () => (clickedLast = true), true);
addEventListener("pointermove", () => (clickedLast = false), true);
watchShadowRoots();
watchMediaQueries();
watchMotion();
watchRequests();

window.__mbVisualCheck = {
  startClock,
  probe,
  glance,
  nextFrame,
  beginSettling: forgetChains,
  measureOverflow,
  async prepareStates(toCompareStyles) {
    const rules = await findStateRules();
    const hasChanged = markInteractive(rules);
    if (toCompareStyles) noteRestingStyles(rules);
    return hasChanged;
  },
  readStateEffect,
  askedForScheme,
  pointerClickedLast: () => clickedLast,
  boxOf(selector) {
    const box = document.querySelector(selector)?.getBoundingClientRect();
    return box && { x: box.x + scrollX, y: box.y + scrollY, width: box.width, height: box.height };
  },
};
