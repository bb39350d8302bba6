// Keeps the report of a page or two small enough to attach anywhere. Decoding takes time, so a report that is small
// already, or too large to become so, is left as it is.
import { distinct, groupAlike } from "../../common/grouping.js";
import type { Report } from "../../model/report.js";
import { decodeRows } from "../../png/decode.js";
import type { Raster } from "../../png/raster.js";
import { IMAGE_FIELDS } from "../output-names.js";
import { readPngFile } from "../png-file.js";
import { type Catalogue, patchedElement, type StoredImage } from "./images.js";
import { patchesBetween } from "./patches.js";

/** With the text, this makes a file of under 2 MB. */
const TARGET_BYTES = 1_800_000;
const MOST_BYTES = 4 * TARGET_BYTES;
/** Two whole images are in memory at a time. */
const MOST_PIXELS = 10_000_000;

/** Turns images of the catalogue into patches over their likes. */
export async function compactImages({ comparisons }: Report, catalogue: Catalogue, dir: string): Promise<void> {
  let bytes = distinct([...catalogue.values()]).reduce((sum, { cost }) => sum + cost, 0);
  if (bytes > MOST_BYTES) return;

  const uses = comparisons.flatMap((shot) =>
    IMAGE_FIELDS.flatMap((field) => {
      const image = catalogue.get(shot[field] ?? "");
      const family = [shot.page, shot.theme, shot.viewport, field === "diff", image?.width, image?.height];
      return image && image.width * image.height <= MOST_PIXELS ? [{ image, family }] : [];
    }),
  );
  // An image that several pages share joins one family only, so no base is itself made of patches.
  const firstUses = groupAlike(uses, ({ image }) => image.id).map(([first]) => first);
  const families = groupAlike(firstUses, ({ family }) => family).sort((a, b) => b.length - a.length);

  for (const [{ image: base }, ...others] of families) {
    if (bytes <= TARGET_BYTES || others.length === 0) return;
    const basePixels = decode(base, dir);
    for (const { image } of others) {
      const [from, to] = await Promise.all([basePixels, decode(image, dir)]);
      const patches = from && to && (await patchesBetween(from, to));
      const element = patches && patchedElement(image, base, patches);
      if (!element || element.length >= image.cost) continue;
      bytes -= image.cost - element.length;
      image.cost = element.length;
      image.patched = { base, element };
    }
  }
}

/** An image that cannot be decoded here is embedded whole, and left to the browser. */
async function decode({ path }: StoredImage, dir: string): Promise<Raster | undefined> {
  return decodeRows((await readPngFile(dir, path)).bytes).catch(() => undefined);
}
