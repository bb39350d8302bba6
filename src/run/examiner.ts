import { join } from "node:path";
import type { Comparer, Difference } from "../compare/comparer.js";
import { inBackground } from "../common/abort.js";
import { digestOf } from "../common/digest.js";
import { messageOf } from "../common/user-error.js";
import type { Tolerance } from "../config/settings.js";
import type { Explanation } from "../explain/explain-pair.js";
import { openObservations } from "../explain/observation-store.js";
import type { Observation } from "../explain/observation.js";
import type { FileChange } from "../model/file-change.js";
import type { Box } from "../model/report.js";
import { LATE } from "./late-modules.js";
import type { Slot } from "./slots.js";
import type { Shot } from "./take.js";

export interface ExaminerOptions {
  comparer: Comparer;
  scratch: string;
  tolerance: Tolerance;
  changes: FileChange[];
  warn(text: string): void;
}

export interface PicturedDifference extends Difference {
  /** The diff image. Undefined for files that are equal byte for byte. */
  picture: string | undefined;
}

type Image = Pick<Shot, "file" | "digest">;

/** Compares and explains the shots of one page, and remembers each answer, since a page can be judged several times. */
export class Examiner {
  readonly #differences = new Map<string, Promise<PicturedDifference>>();
  readonly #observations = new Map<Shot, Promise<Observation | undefined>>();
  readonly #explanations = new Map<Shot, { question: string; before: Shot; answer: Promise<Explanation> }[]>();

  constructor(private readonly options: ExaminerOptions) {}

  get changes(): FileChange[] {
    return this.options.changes;
  }

  async compare(before: Image, after: Image, ignore: Box[] = []): Promise<PicturedDifference> {
    if (before.digest === after.digest) return { changedPixels: 0, regions: [], picture: undefined };
    const { comparer, scratch, tolerance } = this.options;
    const key = digestOf(JSON.stringify([before.digest, after.digest, ignore]));
    let difference = this.#differences.get(key);
    if (!difference) {
      const pictureFile = join(scratch, `diff-${key}.png`);
      const job = { before: before.file, after: after.file, threshold: tolerance.threshold, ignore, pictureFile };
      difference = inBackground(comparer.compare(job).then((found) => ({ ...found, picture: pictureFile })));
      this.#differences.set(key, difference);
    }
    return difference;
  }

  /** Whether a difference is more than the user tolerates. A change of size always is. */
  counts({ changedPixels }: Difference, before: Shot, after: Shot): boolean {
    const isResized = before.size.width !== after.size.width || before.size.height !== after.size.height;
    return changedPixels > (isResized ? 0 : this.options.tolerance.pixels);
  }

  observe(shot: Shot): Promise<Observation | undefined> {
    const { dir, name } = shot.observed;
    const read = () => openObservations(dir, dir.startsWith(this.options.scratch)).read(name);
    const observation = this.#observations.get(shot) ?? this.tolerating(read);
    this.#observations.set(shot, observation);
    return observation;
  }

  /** Observations are large, and a run has hundreds of pages. */
  forgetObservations(): void {
    this.#observations.clear();
    this.#explanations.clear();
  }

  explain(slot: Slot, before: Shot, after: Shot, regions: Box[]): Promise<Explanation> {
    const question = JSON.stringify(regions);
    const asked = this.#explanations.get(after) ?? [];
    const known = asked.find((one) => one.before === before && one.question === question);
    const answer = known?.answer ?? this.#explain(slot, before, after, regions);
    if (!known) this.#explanations.set(after, [...asked, { question, before, answer }]);
    return answer;
  }

  async #explain(slot: Slot, beforeShot: Shot, afterShot: Shot, regions: Box[]): Promise<Explanation> {
    const [before, after] = await Promise.all([this.observe(beforeShot), this.observe(afterShot)]);
    const { changes } = this;
    const { explainPair } = await LATE.explainPair();
    const pair = { regions, origin: afterShot.origin, scale: slot.viewport.scale, state: slot.state, changes };
    const explanation = before && after && (await this.tolerating(() => explainPair({ ...pair, before, after })));
    return explanation ?? { causes: [], explained: false };
  }

  isInChangedFile(file: string | undefined): boolean {
    return this.changes.some(({ path }) => path === file);
  }

  /** A failure to explain never changes the verdict on the pixels. */
  async tolerating<T>(work: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      this.options.warn(`Causes may be missing: ${messageOf(error)}`);
      return undefined;
    }
  }
}
