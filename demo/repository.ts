import { execFile } from "node:child_process";
import { cp, realpath, rm, symlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";

const LOCAL_CONFIG = {
  "user.name": "Demo",
  "user.email": "demo@metabase.test",
  "commit.gpgsign": "false",
  "core.autocrlf": "false",
  "core.hooksPath": ".git/hooks",
  "maintenance.auto": "false",
};

/** Copies the app to `root` and commits it. A copy of `.git` is kept in `backup`, which `reset` brings back. */
export async function createRepository(root: string, backup: string): Promise<{ reset(): Promise<void> }> {
  // Inside a git hook, GIT_DIR and its kin would aim these commands at the caller's own repository.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("GIT_")));
  const git = (...args: string[]) => promisify(execFile)("git", args, { cwd: root, env });
  const gitFolder = join(root, ".git");

  await cp(join(import.meta.dirname, "app"), root, { recursive: true });
  await symlink(await realpath(join(import.meta.dirname, "../node_modules")), join(root, "node_modules"), "junction");
  await writeFile(join(root, ".gitignore"), "node_modules\n");
  await git("init", "--initial-branch=main");
  for (const [name, value] of Object.entries(LOCAL_CONFIG)) await git("config", name, value);
  await git("add", "--all");
  await git("commit", "--message", "Add the app");
  await cp(gitFolder, backup, { recursive: true });

  return {
    async reset() {
      // Replacing the whole folder also drops stashes, branches, journals and half-done merges.
      await rm(gitFolder, { recursive: true, force: true });
      await cp(backup, gitFolder, { recursive: true });
      // With fresh timestamps in the index, only the files that differ are rewritten, and so rebuilt.
      await git("update-index", "-q", "--refresh");
      await git("reset", "--hard");
      await git("clean", "-ffdx", "--exclude=/node_modules");
    },
  };
}
