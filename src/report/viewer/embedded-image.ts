import { find } from "./dom.js";
import type { ImageRef } from "./view-data.js";

export async function loadImage({ id }: ImageRef): Promise<HTMLImageElement> {
  const src = find<SVGImageElement>(`#${id}`).href.baseVal;
  const image = new Image();
  // Unlike `decode`, this does not fail for an image too large for the browser's cache of decoded pixels.
  await new Promise((resolve, reject) => Object.assign(image, { onload: resolve, onerror: reject, src }));
  return image;
}
