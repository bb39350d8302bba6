import { readFileSync } from "node:fs";
import type { FileChange } from "../model/file-change.js";
import { readBlobs } from "./blobs.js";
import type { Checkout } from "./checkout.js";
import { confirmDifferences, type Difference, findCandidates } from "./differences.js";
import { paced, statOf } from "./disk.js";
import { encodePath, readablePath } from "./paths.js";
import type { SwapPlan } from "./plan.js";
import { gitRecords } from "./run-git.js";
import { LINK_MODE, surveyCheckout } from "./survey.js";

const MOST_TEXT_BYTES = 1_000_000;

/** Reads the text of both sides of a plan's changes. Call it before the stash. */
export function readChanges({ root }: Checkout, plan: SwapPlan): Promise<FileChange[]> {
  return withText(root, plan.differences);
}

/** Lists every file that differs from the base, with its text. It moves nothing, so it works during a merge too. */
export async function listChanges(checkout: Checkout, baseCommit: string): Promise<FileChange[]> {
  const { files } = await findCandidates(checkout.root, await surveyCheckout(checkout, baseCommit));
  return withText(checkout.root, await confirmDifferences(checkout.root, files));
}

export async function listFiles({ root }: Checkout): Promise<string[]> {
  return (await gitRecords(root, ["ls-files", "-z", "--cached", "--others", "--exclude-standard"])).map(readablePath);
}

/** The text files of the working tree that hold any of some fixed strings: untracked ones too, ignored ones not. */
export async function searchFiles({ root }: Checkout, texts: string[], within: string[] = []): Promise<string[]> {
  if (texts.length === 0) return [];
  const args = ["grep", "--untracked", "--no-color", "-I", "-l", "-z", "--fixed-strings", "-f", "-", "--", ...within];
  // Pass the strings on standard input, where git cannot mistake one for an option.
  const paths = await gitRecords(root, args, { input: Buffer.from(`${texts.join("\n")}\n`), accept: [1] });
  return paths.map(readablePath);
}

async function withText(root: string, differences: Difference[]): Promise<FileChange[]> {
  const ids = differences.flatMap(({ base }) => (base && base.mode !== LINK_MODE ? [base.id] : []));
  const blobs = await readBlobs(root, ids, MOST_TEXT_BYTES);
  return paced(differences, ({ path, status, base }) => ({
    path: readablePath(path),
    status,
    before: textOf(base && blobs.get(base.id)),
    after: status === "deleted" ? null : textOf(readSmallFile(`${root}/${path}`)),
  }));
}

function readSmallFile(file: string): Buffer | undefined {
  const stats = statOf(file);
  return stats?.isFile() && stats.size <= MOST_TEXT_BYTES ? readFileSync(encodePath(file)) : undefined;
}

function textOf(bytes: Buffer | undefined): string | null {
  return bytes && !bytes.includes(0) ? bytes.toString() : null;
}
