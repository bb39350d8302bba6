// Each distinct image is embedded once, as an SVG <image>, and shown through <use>: that needs no script, and can crop.
import { createHash } from "node:crypto";
import { distinct } from "../../common/grouping.js";
import type { Box, Comparison, Report } from "../../model/report.js";
import { groupCauses } from "../digest/causes.js";
import { mostTellingFirst } from "../digest/shots.js";
import { type Content, type Markup, markup } from "../markup.js";
import { IMAGE_FIELDS, type ImageField, imagePathsOf } from "../output-names.js";
import { readPngFile } from "../png-file.js";
import type { ImageRef } from "../viewer/view-data.js";

const DATA_URL = "data:image/png;base64,";
/** The shots for this many leading causes are the last to be dropped from the budget. */
const LEADING_CAUSES = 10;

export interface StoredImage extends ImageRef {
  path: string;
  /** What it adds to the HTML file. */
  cost: number;
}

/** By path. Files with the same bytes share one entry. */
export type Catalogue = Map<string, StoredImage>;

export type ShotImages = Partial<Record<ImageField, StoredImage>>;

export async function catalogueImages({ comparisons }: Report, dir: string): Promise<Catalogue> {
  const catalogue: Catalogue = new Map();
  const byDigest = new Map<string, StoredImage>();
  for (const path of distinct(comparisons.flatMap(imagePathsOf))) {
    const { bytes, width, height } = await readPngFile(dir, path);
    const digest = createHash("sha256").update(bytes).digest("hex");
    const ref = { id: `image-${byDigest.size}`, width, height };
    const cost = imageElement(ref, "").length + Math.ceil(bytes.length / 3) * 4;
    const image = byDigest.get(digest) ?? { ...ref, path, cost };
    byDigest.set(digest, image);
    catalogue.set(path, image);
  }
  return catalogue;
}

/**
 * Chooses the images to embed. A comparison gets all its images or none, and unchanged comparisons lose theirs first.
 */
export function imagesWithin(bytes: number, report: Report, catalogue: Catalogue): Map<Comparison, ShotImages> {
  const kept = new Map<Comparison, ShotImages>();
  const paidFor = new Set<StoredImage>();
  let room = bytes;
  let droppedNotable = false;
  const closeUps = groupCauses(report)
    .slice(0, LEADING_CAUSES)
    .map(({ example }) => example.shot);
  for (const shot of distinct([...closeUps, ...mostTellingFirst(report)])) {
    const images: ShotImages = {};
    for (const field of IMAGE_FIELDS) {
      const image = shot[field] === null ? undefined : catalogue.get(shot[field]);
      if (image) images[field] = image;
    }
    const unpaid = distinct(Object.values(images)).filter((image) => !paidFor.has(image));
    const cost = unpaid.reduce((sum, image) => sum + image.cost, 0);
    if (cost > 0 && (cost > room || (droppedNotable && shot.status === "same"))) {
      droppedNotable ||= shot.status !== "same";
      continue;
    }
    room -= cost;
    for (const image of unpaid) paidFor.add(image);
    kept.set(shot, images);
  }
  return kept;
}

export function imageElement({ id, width, height }: ImageRef, base64: string): string {
  return `<image id="${id}" width="${width}" height="${height}" href="${DATA_URL}${base64}"/>`;
}

/** Part of an embedded image. Without a label it is decoration. */
export function picture(image: ImageRef, part: Box, { label, overlay }: { label?: string; overlay?: Content }): Markup {
  const role = label ? markup`role="img" aria-label="${label}"` : markup`aria-hidden="true"`;
  const viewBox = [part.x, part.y, part.width, part.height].join(" ");
  return markup`<svg class="picture" viewBox="${viewBox}" ${role}><use href="#${image.id}"/>${overlay}</svg>`;
}
