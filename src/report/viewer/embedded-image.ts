import { find, findAll } from "./dom.js";
import type { ImageRef } from "./view-data.js";

export type Picture = HTMLImageElement | HTMLCanvasElement;

/** An image of the page, which is stored either whole or as patches over another. */
export async function loadPicture({ id, width, height }: ImageRef): Promise<Picture> {
  const stored = find<SVGElement>(`#${id}`);
  if (stored instanceof SVGImageElement) return decoded(stored);

  const base = find<SVGImageElement>(find<SVGUseElement>("use", stored).href.baseVal);
  const parts = [base, ...findAll<SVGImageElement>("image", stored)];
  const layers = await Promise.all(parts.map(async (part) => ({ part, image: await decoded(part) })));
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const context = canvas.getContext("2d");
  for (const { part, image } of layers) context?.drawImage(image, part.x.baseVal.value, part.y.baseVal.value);
  return canvas;
}

async function decoded(element: SVGImageElement): Promise<HTMLImageElement> {
  const image = new Image();
  // Unlike `decode`, this does not fail for an image too large for the browser's cache of decoded pixels.
  await new Promise((resolve, reject) =>
    Object.assign(image, { onload: resolve, onerror: reject, src: element.href.baseVal }),
  );
  return image;
}
