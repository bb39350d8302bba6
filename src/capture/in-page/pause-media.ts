import { selectAll } from "./roots.js";
import type { Stabiliser } from "./stabiliser.js";

/** Holds SMIL animations and videos at their start. */
export const pauseMedia = ((roots) => {
  for (const { ownerSVGElement: svg } of selectAll<SVGElement>(
    roots,
    "animate, animateMotion, animateTransform, set",
  )) {
    if (!svg || svg.animationsPaused()) continue;
    svg.pauseAnimations();
    svg.setCurrentTime(0);
  }
  const videos = selectAll<HTMLVideoElement>(roots, "video");
  for (const video of videos) {
    video.pause();
    if (video.currentTime !== 0) video.currentTime = 0;
  }
  return { pending: videos.some((video) => video.seeking) ? ["a video that is rewinding"] : [] };
}) satisfies Stabiliser;
