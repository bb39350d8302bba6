import { join } from "node:path";
import type { Checkout } from "./checkout.js";
import { encodePath } from "./paths.js";
import type { SwapPlan } from "./plan.js";
import { git } from "./run-git.js";

/** A commit of the working tree, on no branch. The index and `HEAD` are not written. */
export async function snapshotOf(
  { root }: Checkout,
  { baseCommit, differences }: SwapPlan,
  scratch: string,
): Promise<string> {
  if (differences.length === 0) return baseCommit;
  const index = join(scratch, "snapshot-index");
  await git(root, ["read-tree", baseCommit], { index });
  const input = encodePath(differences.map(({ path }) => `${path}\0`).join(""));
  await git(root, ["update-index", "--add", "--remove", "--replace", "-z", "--stdin"], { index, input });
  const tree = await git(root, ["write-tree"], { index });
  return git(root, ["commit-tree", "--no-gpg-sign", "-p", baseCommit, "-m", "The files as migrate found them", tree]);
}
