// Runs in every frame before the page's own scripts.
import { applyStyles } from "./apply-styles.js";
import { awaitLoaders } from "./await-loaders.js";
import { realAnimationFrame, startClock } from "./clock.js";
import { askedForScheme, missedResize, watchEnvironment } from "./environment.js";
import { finishAnimations } from "./finish-animations.js";
import { fixText } from "./fix-text.js";
import { loadFonts } from "./load-fonts.js";
import { loadImages } from "./load-images.js";
import { markInteractive } from "./mark-interactive.js";
import { measureOverflow } from "./measure-overflow.js";
import { changesSoFar, countChanges, watchMotion } from "./motion.js";
import { pauseMedia } from "./pause-media.js";
import type { Glance, Probe, ProbeRules, Situation } from "./protocol.js";
import { drawsSoFar, seedRandom } from "./random.js";
import { requestsSoFar, watchRequests } from "./requests.js";
import { allRoots, type Roots, watchShadowRoots } from "./roots.js";
import { scrollTo } from "./scroll.js";
import type { Stabiliser } from "./stabiliser.js";
import { noteRestingStyles, readStateEffect } from "./state-effect.js";
import { findStateRules } from "./state-rules.js";
import * as timers from "./timers.js";
import { noteShownClasses, vanishedClasses } from "./vanished.js";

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
// While requests are open, the page is most likely waiting for those, and not for a timer.
const PATIENCE_WITH_REQUESTS_MS = 3000;

/** Lets resize observers, and the renders that they queue, have their turn. */
function nextFrame(): Promise<void> {
  return new Promise((resolve) => {
    realAnimationFrame(() => timers.realSetTimeout(resolve));
    if (window !== top) timers.realSetTimeout(resolve, UNSEEN_FRAME_WAIT_MS);
  });
}

function stabilise(roots: Roots, rules: ProbeRules): Probe {
  const results = STABILISERS.map((stabiliser) => stabiliser(roots, rules));
  return {
    pending: results.flatMap((result) => result.pending ?? []),
    disturbed: results.some((result) => result.disturbed),
    loadingText: results.find((result) => result.loadingText)?.loadingText,
    awaitsText: results.some((result) => result.awaitsText),
  };
}

async function probe(rules: ProbeRules, { isIdle, isWaiting }: Situation): Promise<Probe> {
  await nextFrame();
  const roots = allRoots();
  const found = stabilise(roots, rules);
  if (isWaiting || found.pending.length > 0 || found.awaitsText) {
    await timers.releaseTimers(isIdle ? 0 : PATIENCE_WITH_REQUESTS_MS);
  }
  // Do not fire timers early while something is loading: one of them may be its timeout.
  const canSkip = isIdle && !isWaiting && found.pending.length === 0;
  const skipped = canSkip && (await skipQuietTimers(roots, rules.skipsSlowTimers && !found.awaitsText));
  return { ...found, disturbed: found.disturbed || skipped };
}

/** Fires a chain of timers that only set more timers in one go. Probing after each would cost a frame every time. */
async function skipQuietTimers(roots: Roots, skipsSlow: boolean): Promise<boolean> {
  countChanges(roots);
  const [changes, requests] = [changesSoFar(), requestsSoFar()];
  let hasSkipped = false;
  while (changes === changesSoFar() && requests === requestsSoFar()) {
    const due = timers.shortTimers(skipsSlow);
    if (due.length === 0) break;
    if (due.some(timers.isSlow)) noteShownClasses();
    await timers.skipTimers(due);
    hasSkipped = true;
    await new Promise((resolve) => timers.realSetTimeout(resolve));
  }
  return hasSkipped;
}

function glance(rules: ProbeRules): Glance {
  const roots = allRoots();
  const { pending, disturbed, awaitsText } = stabilise(roots, rules);
  const changes = disturbed || pending.length > 0 || awaitsText ? undefined : countChanges(roots);
  return { changes, hasTimers: timers.shortTimers(rules.skipsSlowTimers).length > 0 };
}

let clickedLast = false;
addEventListener("pointerdown", () => (clickedLast = true), true);
addEventListener("pointermove", () => (clickedLast = false), true);
watchShadowRoots();
watchEnvironment();
watchMotion();
watchRequests();

window.__mbVisualCheck = {
  start({ epochMs, seed }) {
    startClock(epochMs);
    timers.trackTimers();
    seedRandom(seed);
  },
  probe,
  glance,
  nextFrame,
  beginSettling: timers.forgetChains,
  holdSlowTimers: timers.holdSlowTimers,
  measureOverflow,
  async prepareStates({ toCompareStyles, hoversControlsOnly }) {
    const found = await findStateRules();
    const hasChanged = markInteractive(found, hoversControlsOnly);
    if (toCompareStyles) noteRestingStyles(found.areAll ? found.rules : undefined);
    return hasChanged;
  },
  readStateEffect,
  askedForScheme,
  missedResize,
  hasShadowRoots: () => allRoots().length > 1,
  scrollTo,
  history: () => ({ draws: drawsSoFar(), vanished: vanishedClasses() }),
  pointerClickedLast: () => clickedLast,
  boxOf(selector) {
    const box = document.querySelector(selector)?.getBoundingClientRect();
    return box && { x: box.x, y: box.y + scrollY, width: box.width, height: box.height };
  },
};
