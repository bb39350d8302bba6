import { selectAll } from "./roots.js";
import type { Stabiliser } from "./stabiliser.js";

/** A lazy image out of view never starts to load, so waiting for it would never end. */
export const loadImages = ((roots) => {
  const lazy = selectAll<HTMLImageElement | HTMLIFrameElement>(roots, 'img[loading="lazy"], iframe[loading="lazy"]');
  for (const element of lazy) element.loading = "eager";
  const images = selectAll<HTMLImageElement>(roots, "img");
  for (const image of images) if (image.decoding === "async") image.decoding = "sync";
  return {
    disturbed: lazy.length > 0,
    pending: images.filter((image) => !image.complete).map((image) => `the image ${image.src.split("?")[0]}`),
  };
}) satisfies Stabiliser;
