import { join } from "node:path";
import { parentsOf } from "../common/parents.js";
import { listed } from "../common/text.js";
import { codeOf, messageOf, UserError } from "../common/user-error.js";
import type { FileChange } from "../model/file-change.js";
import type { Checkout, Head } from "./checkout.js";
import { confirmDifferences, type Difference, findCandidates } from "./differences.js";
import { digestOf, leavesOf, paced, statOf, statUnder } from "./disk.js";
import { findTwins, leaveInPlace } from "./left-in-place.js";
import { checkTotalSize } from "./limits.js";
import { ownPaths } from "./own-files.js";
import { enclosing, readablePath, shownPath } from "./paths.js";
import { surveyCheckout, type TreeEntry } from "./survey.js";

export interface SwapPlan {
  changes: { path: string; status: FileChange["status"] }[];
  warnings: string[];
  baseCommit: string;
  head: Head;
  /** Whether `git status` lists anything, swapped or not. */
  uncommitted: boolean;
  leave: string[];
  /** The same changes, with git's details on each. */
  differences: (Difference & { tracked: boolean; uncommitted: boolean })[];
  /** Parents come before their children. */
  steps: Step[];
}

/** The swap at one path: the user's version is moved out, the base's is moved in, or both. */
export interface Step {
  path: string;
  /** The digest of the user's file, link or folder. */
  original: string | null;
  base: TreeEntry | "folder" | null;
}

/** The marker that git keeps during each operation. `rebase-apply` also serves `git am`. */
const OPERATIONS = {
  "rebase-merge": "rebase",
  "rebase-apply/applying": "git am",
  "rebase-apply": "rebase",
  MERGE_HEAD: "merge",
  CHERRY_PICK_HEAD: "cherry-pick",
  REVERT_HEAD: "revert",
  sequencer: "cherry-pick or revert",
};

/**
 * Works out how to make the working tree show the base commit. It writes nothing.
 * @param leave Absolute paths of our own output and config.
 */
export async function planSwap(checkout: Checkout, baseCommit: string, leave: string[]): Promise<SwapPlan> {
  refuseDuringOperation(checkout);
  try {
    return await makePlan(checkout, baseCommit, leave);
  } catch (error) {
    if (!codeOf(error)) throw error;
    throw new UserError(
      `Could not read a changed file: ${shownPath(messageOf(error))}`,
      "Make the file readable, or have git ignore it, then try again.",
      { cause: error },
    );
  }
}

async function makePlan(checkout: Checkout, baseCommit: string, leave: string[]): Promise<SwapPlan> {
  const { root } = checkout;
  const [survey, own] = await Promise.all([surveyCheckout(checkout, baseCommit), ownPaths(root, leave)]);
  if (survey.conflicted.length > 0) {
    throw new UserError(
      `There are unresolved conflicts in ${listed(survey.conflicted.map(shownPath))}.`,
      "Resolve them and stage the result, then try again.",
    );
  }

  // Source that happens to lie in the output folder is still compared.
  const isOurs = (path: string) => !!enclosing(path, own) && !survey.tracked.has(path) && !survey.base.has(path);
  const { files, repositories } = await findCandidates(root, survey, isOurs);
  checkTotalSize(await paced(files, ({ path, disk }) => ({ path, bytes: disk?.size ?? sizeUnder(root, path) })));
  const surroundings = { survey, own, repositories, twins: findTwins(files) };
  const { swapped, warnings } = leaveInPlace(await confirmDifferences(root, files), surroundings);
  return {
    changes: swapped.map(({ path, status }) => ({ path: readablePath(path), status })),
    warnings,
    baseCommit,
    head: survey.head,
    uncommitted: survey.uncommitted.size > 0,
    leave,
    differences: swapped.map((difference) => ({
      ...difference,
      tracked: survey.tracked.has(difference.path),
      uncommitted: survey.uncommitted.has(difference.path),
    })),
    steps: await planSteps(root, swapped),
  };
}

function refuseDuringOperation({ gitDir }: Checkout): void {
  const [, operation] = Object.entries(OPERATIONS).find(([marker]) => statOf(join(gitDir, marker))) ?? [];
  if (!operation) return;
  throw new UserError(
    `A ${operation} is in progress, and continuing it while your work is set aside would leave that work out.`,
    "Finish or abort it first, or use --before-url or --baseline.",
  );
}

function sizeUnder(root: string, path: string): number {
  const leaves = statUnder(root, path) ? leavesOf(`${root}/${path}`) : [];
  return leaves.reduce((sum, leaf) => sum + (statOf(leaf)?.size ?? 0), 0);
}

async function planSteps(root: string, differences: Difference[]): Promise<Step[]> {
  const wanted = new Map<string, Step["base"]>();
  const baseFiles = new Set(differences.filter(({ base }) => base).map(({ path }) => path));
  for (const { path, base } of differences) {
    // If a file of the base replaces a folder, the folder moves whole, so its contents need no steps.
    if ((enclosing(path, baseFiles) ?? path) === path) wanted.set(path, base ?? null);
  }
  await paced(new Set([...baseFiles].flatMap(parentsOf)), (folder) => {
    if (!statUnder(root, folder)?.isDirectory()) wanted.set(folder, "folder");
  });
  return paced([...wanted.keys()].sort(), (path) => ({
    path,
    original: statUnder(root, path) ? digestOf(`${root}/${path}`) : null,
    base: wanted.get(path) ?? null,
  }));
}
