// Turns a judged page into the report's comparisons, and copies the images that they name into the run's folder.
import { constants, copyFile, mkdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import { counted } from "../common/text.js";
import type { Comparison } from "../model/report.js";
import type { Slot } from "./slots.js";
import { type Failure, type Shot, shotName, type Side } from "./take.js";
import type { Trial } from "./trial.js";

type Outcome = Pick<Comparison, "status"> & Partial<Comparison>;

export async function stageComparisons(trial: Trial, dir: string, isBaseline: boolean): Promise<Comparison[]> {
  const slots = trial.slots.flatMap((resting) =>
    trial.withForcedStates(resting).filter((slot) => slot === resting || trial.rulings.has(slot.key)),
  );
  return Promise.all(slots.map((slot) => stageComparison(trial, slot, dir, isBaseline)));
}

async function stageComparison(trial: Trial, slot: Slot, dir: string, isBaseline: boolean): Promise<Comparison> {
  const sideOf = (side: Side) => {
    const [take] = trial.takes[side];
    const shot = take?.shots.get(slot.key);
    const failure = take?.failures.get(slot.key);
    return { shot, failure, image: shot ?? (failure?.isMissing && side === "before" ? undefined : failure?.picture) };
  };
  const stage = async (kind: Side | "diff", file: string | undefined) => {
    if (!file) return null;
    const path = `${shotName(trial.target.folder, kind, slot.key)}.png`;
    await copyInto(file, join(dir, path));
    return path;
  };
  const [before, after] = [sideOf("before"), sideOf("after")];
  const ruling = trial.rulings.get(slot.key);
  const { changedPixels = 0, regions = [], picture } = ruling?.difference ?? {};
  const isTolerated = ruling?.status === "same" && changedPixels > 0;
  const notes = [...(before.shot?.notes ?? []), ...(after.shot?.notes ?? [])];
  if (isTolerated) notes.push(`${counted(changedPixels, "pixel")} differed, within the tolerance.`);

  return {
    page: trial.target.path,
    theme: slot.theme,
    viewport: slot.viewport.name,
    state: slot.state,
    changedPixels,
    before: await stage("before", before.image?.file),
    after: await stage("after", after.image?.file),
    diff: await stage("diff", ruling?.status !== "same" || isTolerated ? picture : undefined),
    beforeSize: before.image?.size ?? null,
    afterSize: after.image?.size ?? null,
    layoutHeight: after.shot?.layoutHeight ?? null,
    regions,
    causes: ruling?.causes ?? [],
    unstable: ruling?.noise ?? [],
    message: null,
    notes: [...new Set(notes)],
    ...(ruling ? { status: ruling.status } : outcomeWithoutPair(before, after, isBaseline)),
  };
}

interface SideResult {
  shot: Shot | undefined;
  failure: Failure | undefined;
}

function outcomeWithoutPair(before: SideResult, after: SideResult, isBaseline: boolean): Outcome {
  if (after.failure?.isMissing && before.shot) {
    return { status: "changed", message: `The page exists only on the "before" side. ${firstLineOf(after.failure)}` };
  }
  if (after.failure) return { status: "error", message: after.failure.message };
  if (after.shot && before.failure?.isMissing) {
    return { status: "new", message: `The page exists only on the "after" side. ${firstLineOf(before.failure)}` };
  }
  if (before.failure) return { status: "error", message: `On the "before" side: ${before.failure.message}` };
  if (after.shot && isBaseline) return { status: "new", message: "The baseline has no such shot." };
  return { status: "error", message: "Not compared: the run stopped first." };
}

const firstLineOf = ({ message }: Failure) => message.split("\n")[0];

export async function copyInto(from: string, to: string): Promise<void> {
  await mkdir(dirname(to), { recursive: true });
  await copyFile(from, to, constants.COPYFILE_FICLONE);
}
