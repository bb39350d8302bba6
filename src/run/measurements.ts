import { join } from "node:path";
import { type Image, pictureOf, type Shot } from "../capture/shots.js";
import { inBackground } from "../common/abort.js";
import { digestOf } from "../common/digest.js";
import { messageOf } from "../common/user-error.js";
import type { Comparer, Difference } from "../compare/comparer.js";
import type { Palette } from "../compare/palette.js";
import { behaviourChanges } from "../explain/behaviours.js";
import { type Explanation, explainPair } from "../explain/explain-pair.js";
import { frameName, openObservations } from "../explain/observation-store.js";
import type { Observation } from "../explain/observation.js";
import type { FileChange } from "../model/file-change.js";
import type { Box, Cause } from "../model/report.js";
import type { Slot } from "../pages/slots.js";
import type { RunContext } from "../sides/source.js";
import { inImage } from "../verdict/noise.js";

export interface PicturedDifference extends Difference {
  /** The diff image. Undefined for files that are equal byte for byte. */
  picture: string | undefined;
}

/**
 * Compares and reads each shot of one page only once. Observations are large, so this is dropped when the page is done.
 */
export class Measurements {
  readonly #differences = new Map<string, Promise<PicturedDifference>>();
  readonly #observations = new Map<string, Promise<Observation | undefined>>();

  constructor(
    private readonly run: RunContext,
    private readonly comparer: Comparer,
    readonly changes: FileChange[],
  ) {}

  compare(before: Image, after: Image, ignore: Box[] = []): Promise<PicturedDifference> {
    if (before.digest === after.digest) return Promise.resolve({ changedPixels: 0, regions: [], picture: undefined });
    const { scratch, settings } = this.run;
    const key = digestOf(JSON.stringify([before.digest, after.digest, ignore]));
    let difference = this.#differences.get(key);
    if (!difference) {
      const pictureFile = join(scratch, `diff-${key}.png`);
      const job = {
        before: before.file,
        after: after.file,
        threshold: settings.tolerance.threshold,
        ignore,
        pictureFile,
      };
      difference = inBackground(this.comparer.compare(job).then((found) => ({ ...found, picture: pictureFile })));
      this.#differences.set(key, difference);
    }
    return difference;
  }

  /** Whether a difference is more than the user tolerates. A change of size always is. */
  counts({ changedPixels }: Difference, before: Image, after: Image): boolean {
    const isResized = before.size.width !== after.size.width || before.size.height !== after.size.height;
    return changedPixels > (isResized ? 0 : this.run.settings.tolerance.pixels);
  }

  paletteOf({ file }: Image, boxes: Box[]): Promise<Palette> {
    return this.comparer.paletteOf({ file, boxes });
  }

  observe({ observed: { dir, name } }: Pick<Shot, "observed">): Promise<Observation | undefined> {
    const read = () =>
      openObservations(dir, this.run.settings.before.kind !== "baseline" || dir.startsWith(this.run.scratch)).read(
        name,
      );
    const observation = this.#observations.get(name) ?? tolerating(this.run, read);
    this.#observations.set(name, observation);
    return observation;
  }

  /** The page, and then its frames. */
  async observeWithFrames({ observed: { dir, name } }: Shot): Promise<Observation[]> {
    const documents: Observation[] = [];
    for (let next = name; ; next = frameName(name, documents.length - 1)) {
      const observation = await this.observe({ observed: { dir, name: next } });
      if (!observation) return documents;
      documents.push(observation);
    }
  }

  /** The edits that no pixel shows. */
  async compareBehaviours({ viewport: { scale } }: Slot, beforeShot: Shot, afterShot: Shot): Promise<Cause[]> {
    const [before, after] = await Promise.all([this.observe(beforeShot), this.observe(afterShot)]);
    const picture = pictureOf(afterShot, scale);
    const causes =
      before && after && (await tolerating(this.run, () => behaviourChanges({ before, after }, picture, this.changes)));
    const image = { origin: afterShot.origin, scale };
    return (causes ?? []).map((cause) => ({ ...cause, boxes: cause.boxes.map((box) => inImage(box, image)) }));
  }

  async explain({ viewport, state }: Slot, beforeShot: Shot, afterShot: Shot, regions: Box[]): Promise<Explanation> {
    const [before, after] = await Promise.all([this.observe(beforeShot), this.observe(afterShot)]);
    const [a, b] = [beforeShot.size, afterShot.size];
    const shared = { width: Math.min(a.width, b.width), height: Math.min(a.height, b.height) };
    const pair = { regions, shared, origin: afterShot.origin, scale: viewport.scale, state, changes: this.changes };
    const explanation = before && after && (await tolerating(this.run, () => explainPair({ ...pair, before, after })));
    return explanation ?? { causes: [], explained: false };
  }
}

/** A failure to explain never changes the verdict on the pixels. */
export async function tolerating<T>({ warn }: RunContext, work: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    warn(`Causes may be missing: ${messageOf(error)}`);
    return undefined;
  }
}
