import { printable } from "../common/text.js";
import { UserError } from "../common/user-error.js";
import { type Checkout, resolveCommit } from "./checkout.js";
import { git, GitFailure } from "./run-git.js";
import { gitCommandLine } from "./shell-command.js";
import { parseSince } from "./since.js";

export interface Base {
  commit: string;
  label: string;
}

/** The commit that stands for "before". */
export async function chooseBase(
  checkout: Checkout,
  { base, since, snapshot }: { base?: string; since?: string; snapshot?: string },
): Promise<Base> {
  if (snapshot) return { commit: snapshot, label: "your files as they were" };
  if (base !== undefined && since !== undefined) {
    throw new UserError('--base and --since both choose "before".', "Give one of them.");
  }
  const head = await resolveCommit(checkout, "HEAD");
  if (!head) {
    throw new UserError(
      'This branch has no commit yet, so there is no "before".',
      "Make a first commit, or use --before-url or --baseline.",
    );
  }
  if (base !== undefined) return mergeBase(checkout, head, base);
  if (since !== undefined) return lastCommitBefore(checkout, head, since);
  return { commit: head, label: "HEAD" };
}

async function mergeBase(checkout: Checkout, head: string, ref: string): Promise<Base> {
  const name = printable(ref);
  const other = await resolveCommit(checkout, ref).catch((error: unknown) => {
    // Some refs, such as @{upstream} on a branch that has none, make git fail even with --quiet.
    if (error instanceof GitFailure && error.exitCode === 128) return null;
    throw error;
  });
  if (!other) {
    const problem = `--base "${name}" names no commit in this repository.`;
    if (await resolveCommit(checkout, `refs/remotes/origin/${ref}`).catch(() => null)) {
      throw new UserError(problem, `Use --base origin/${name}.`);
    }
    throw await missingHistory(checkout, problem, "Check the spelling, or fetch that branch first.");
  }
  const commit = await git(checkout.root, ["merge-base", other, head], { accept: [1] });
  if (!commit) {
    const fix = "Give --base a branch or commit that this branch grew from.";
    throw await missingHistory(checkout, `"${name}" and HEAD have no commit in common.`, fix);
  }
  return { commit, label: `merge base with ${name}` };
}

async function lastCommitBefore(checkout: Checkout, head: string, since: string): Promise<Base> {
  const args = ["rev-list", "--max-count=1", "--first-parent", `--min-age=${parseSince(since)}`, head, "--"];
  const commit = await git(checkout.root, args);
  if (!commit) {
    const problem = `This branch has no commit from before "${since}".`;
    throw await missingHistory(checkout, problem, "Give --since a later time, or use --base.");
  }
  return { commit, label: `last commit before ${since.trim()}` };
}

async function missingHistory({ root }: Checkout, problem: string, fixForFullClone: string): Promise<UserError> {
  if ((await git(root, ["rev-parse", "--is-shallow-repository"])) !== "true") {
    return new UserError(problem, fixForFullClone);
  }
  const remotes = (await git(root, ["remote"])).split("\n");
  const remote = remotes.includes("origin") ? "origin" : remotes[0] || "origin";
  // A shallow clone follows one branch, so the others have to be asked for.
  const fetch = ["fetch", "--unshallow", remote, `+refs/heads/*:refs/remotes/${remote}/*`];
  return new UserError(
    `${problem} The clone is shallow, so part of the history is missing.`,
    `In GitHub Actions, give actions/checkout "fetch-depth: 0". Elsewhere, deepen the clone:${gitCommandLine(root, fetch)}`,
  );
}
