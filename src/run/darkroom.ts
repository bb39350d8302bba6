import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Frame, Pose } from "../capture/visit.js";
import { digestOf } from "../common/digest.js";
import type { PageTarget, Scenario } from "../config/settings.js";
import { sizeOfPng } from "../png/header.js";
import { forcedSlotOf, slotOf } from "./slots.js";
import { type Shot, shotName, type Side, type Take } from "./take.js";

export interface Subject {
  target: PageTarget;
  side: Side;
  /** The take that this one will be compared with. It is laid out at least as tall. */
  match?: Take | undefined;
  /** Whether this repeats `match` on the same code, to see what varies by itself. */
  isRepeat?: boolean;
}

export interface Shelves {
  images: string;
  observations: string;
  /** Records what the page is made of, under a name, where the browser can tell. */
  observe(name: string): Promise<void>;
}

/** Turns the frames of one take into shots on disk. */
export class Darkroom {
  readonly take: Take = { shots: new Map(), failures: new Map(), errors: new Set() };

  constructor(
    private readonly subject: Subject,
    private readonly shelves: Shelves,
  ) {}

  async whileShooting(pose: Pose, scenario: Scenario | undefined): Promise<void> {
    const { name, twin } = this.#placeOf(pose, scenario);
    if (!twin) await this.shelves.observe(name);
  }

  async develop(frame: Frame, scenario: Scenario | undefined): Promise<{ key: string; shot: Shot }> {
    const { png, previous, layoutHeight, origin, notes } = frame;
    const { key, name, twin } = this.#placeOf(frame, scenario);
    const image = this.store(key, png);
    const isTwin = twin?.digest === image.digest;
    if (twin && !isTwin) await this.shelves.observe(name);
    const shot: Shot = {
      ...image,
      layoutHeight,
      origin,
      notes,
      previous: previous && this.store(`${key}..previous`, previous),
      observed: isTwin ? twin.observed : { dir: this.shelves.observations, name },
    };
    this.take.shots.set(key, shot);
    return { key, shot };
  }

  /** The next shot waits for this, and would wait longer for four trips to the thread pool. */
  store(name: string, png: Buffer): Pick<Shot, "file" | "digest" | "size"> {
    const file = join(this.shelves.images, `${this.subject.side}-${name}.png`);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, png);
    return { file, digest: digestOf(png), size: sizeOfPng(png) };
  }

  /** A shot that should equal a twin is observed only if it does not. Findings and coverage need all the others. */
  #placeOf({ theme, viewport, forced }: Pose, scenario: Scenario | undefined) {
    const { target, side, match, isRepeat } = this.subject;
    const { key } = forced ? forcedSlotOf({ theme, viewport }, forced) : slotOf(theme, viewport, scenario);
    const resting = slotOf(theme, viewport, scenario).key;
    const restsAlike = this.take.shots.get(resting)?.digest === match?.shots.get(resting)?.digest;
    return {
      key,
      name: shotName(target.folder, side, key) + (isRepeat ? "..again" : ""),
      twin: isRepeat || (forced && side === "before" && restsAlike) ? match?.shots.get(key) : undefined,
    };
  }
}
