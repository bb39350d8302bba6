import { UserError } from "../common/user-error.js";
import type { RunFacts } from "../model/report.js";
import { git, GitFailure } from "./run-git.js";

/** Absolute paths. In a linked worktree, `gitDir` is its own and `commonDir` is shared. */
export interface Checkout {
  root: string;
  gitDir: string;
  commonDir: string;
}

/** `commit` is null before the first commit, and `branch` when HEAD is detached. */
export type Head = Pick<RunFacts["after"], "commit" | "branch">;

const PLACES = ["--show-toplevel", "--git-dir", "--git-common-dir"];

/** The checkout that holds a folder, or undefined if there is none. */
export async function findCheckout(cwd: string): Promise<Checkout | undefined> {
  const locate = (...flags: string[]) => git(cwd, ["rev-parse", "--path-format=absolute", ...flags]);
  try {
    const lines = (await locate(...PLACES)).split("\n");
    // A path that holds a line break has to be asked for on its own.
    const paths = lines.length === PLACES.length ? lines : await Promise.all(PLACES.map((flag) => locate(flag)));
    const [root, gitDir, commonDir] = paths as [string, string, string];
    // An older git echoes the flag that it does not know.
    if (root.startsWith("--path-format")) throw new UserError("This git is too old.", "Install git 2.31 or later.");
    return { root, gitDir, commonDir };
  } catch (error) {
    if (!(error instanceof GitFailure)) throw error;
    if (error.said.includes("not a git repository (or any")) return undefined;
    if (error.said.includes("spawn git ENOENT")) {
      throw new UserError("git was not found.", "Install git 2.31 or later, and check that it is on your PATH.");
    }
    throw new UserError(`git refuses to work in ${cwd}. ${error.problem}`, error.fix);
  }
}

export async function resolveCommit({ root }: Checkout, ref: string): Promise<string | null> {
  const args = ["rev-parse", "--quiet", "--verify", "--end-of-options", `${ref}^{commit}`];
  const commit = await git(root, args, { accept: [1] });
  return /^[0-9a-f]+$/.test(commit) ? commit : null;
}

export async function readHead(checkout: Checkout): Promise<Head> {
  // One call is enough, except before the first commit or if another ref is named HEAD.
  const args = ["rev-parse", "HEAD^{commit}", "--symbolic-full-name", "HEAD", "--"];
  const said = await git(checkout.root, args, { accept: [128] });
  const [, id, name] = /^([0-9a-f]+)\n(?:HEAD|refs\/heads\/([^\n]+))\n--$/.exec(said) ?? [];
  if (id) return { commit: id, branch: name ?? null };

  const [commit, branch] = await Promise.all([
    resolveCommit(checkout, "HEAD"),
    git(checkout.root, ["branch", "--show-current"]),
  ]);
  return { commit, branch: branch || null };
}

export async function describeHead(checkout: Checkout): Promise<RunFacts["after"]> {
  const [head, status] = await Promise.all([
    readHead(checkout),
    git(checkout.root, ["status", "--porcelain", "--untracked-files=normal", "--no-renames"]),
  ]);
  return { ...head, uncommitted: status !== "" };
}
