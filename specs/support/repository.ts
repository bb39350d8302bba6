import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { devNull, tmpdir } from "node:os";
import { dirname, join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";

const PROJECT = realpathSync(fileURLToPath(new URL("../..", import.meta.url)));
const OPERATION_STATE = ["MERGE_HEAD", "CHERRY_PICK_HEAD", "REVERT_HEAD", "ORIG_HEAD", "rebase-merge", "rebase-apply"];

/** For the specs' own git commands: deaf to the developer's settings, and to a hook that may be running the suite. */
export const GIT_ENVIRONMENT = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("GIT_"))),
  GIT_CONFIG_GLOBAL: devNull,
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_OPTIONAL_LOCKS: "0",
  GIT_EDITOR: "true",
  GIT_AUTHOR_NAME: "Developer",
  GIT_AUTHOR_EMAIL: "developer@metabase.test",
  GIT_COMMITTER_NAME: "Developer",
  GIT_COMMITTER_EMAIL: "developer@metabase.test",
};

/** Text by path. Null removes the path. */
export type Files = Record<string, string | Buffer | null>;

export function refuseOwnCheckout(folder: string) {
  const real = realpathSync(folder) + sep;
  if (real.startsWith(PROJECT + sep) || (PROJECT + sep).startsWith(real)) {
    throw new Error(`Specs must not use the project's own checkout: ${folder}`);
  }
}

export class Repository {
  readonly root: string;

  /** Wraps a checkout that exists, such as a clone or a linked worktree. */
  constructor(root: string) {
    refuseOwnCheckout(root);
    this.root = realpathSync(root);
  }

  path(path: string) {
    return join(this.root, path);
  }

  git(...args: string[]) {
    return this.gitWith({}, ...args);
  }

  gitWith(variables: Record<string, string>, ...args: string[]) {
    const env = { ...GIT_ENVIRONMENT, GIT_CEILING_DIRECTORIES: dirname(this.root), ...variables };
    return execFileSync("git", args, { cwd: this.root, env, encoding: "utf8", stdio: "pipe" }).trimEnd();
  }

  /** For a command that is meant to stop, such as a merge with a conflict. Gives the exit code. */
  tryGit(...args: string[]) {
    return spawnSync("git", args, { cwd: this.root, env: GIT_ENVIRONMENT }).status;
  }

  write(files: Files) {
    for (const [path, content] of Object.entries(files)) {
      if (content === null) {
        rmSync(this.path(path), { recursive: true, force: true });
      } else {
        mkdirSync(dirname(this.path(path)), { recursive: true });
        writeFileSync(this.path(path), content);
      }
    }
  }

  read(path: string) {
    return readFileSync(this.path(path), "utf8");
  }

  has(path: string) {
    return existsSync(this.path(path));
  }

  link(path: string, target: string) {
    this.write({ [path]: null });
    symlinkSync(target, this.path(path));
  }

  chmod(path: string, mode: number) {
    chmodSync(this.path(path), mode);
  }

  /** Writes the files, commits everything, and gives the commit's id. */
  commit(files: Files = {}, message = "Change") {
    this.write(files);
    this.git("add", "--all");
    this.git("-c", "maintenance.auto=false", "commit", "--quiet", "--allow-empty", "--message", message);
    return this.git("rev-parse", "HEAD");
  }

  /** Removes a repository from `makeRepository`, with whatever was put beside it. */
  remove() {
    rmSync(dirname(this.root), { recursive: true, force: true });
  }
}

/** A repository on branch `main`, alone in a temporary folder. With files, they are its first commit. */
export function makeRepository(files?: Files, { name = "repo", parent = tmpdir(), init = [] as string[] } = {}) {
  const root = join(mkdtempSync(join(parent, "mb-visual-check-")), name);
  mkdirSync(root);
  const repository = new Repository(root);
  repository.git("init", "--quiet", "--initial-branch=main", "--template=", ...init);
  if (files) repository.commit(files, "Start");
  return repository;
}

/** Every file, link and folder outside `.git`, by path, with its mode and a hash of its bytes. */
export function filesOf(root: string) {
  const found: Record<string, string> = {};
  const visit = (path: Buffer) => {
    const file = Buffer.concat([Buffer.from(root), path]);
    const stats = lstatSync(file);
    let content = stats.isDirectory() ? "folder" : "special";
    if (stats.isSymbolicLink()) content = `link to ${readlinkSync(file, "latin1")}`;
    if (stats.isFile()) content = hashOf(file);
    if (path.length > 0) found[path.toString("latin1", 1)] = `${(stats.mode & 0o7777).toString(8)} ${content}`;
    if (!stats.isDirectory()) return;
    for (const name of readdirSync(file, "buffer")) {
      if (path.length > 0 || name.toString() !== ".git") visit(Buffer.concat([path, Buffer.from("/"), name]));
    }
  };
  visit(Buffer.alloc(0));
  return found;
}

/** All that a run must leave as it found it. Compare two with `toEqual`. */
export function fingerprint(root: string) {
  const repository = new Repository(root);
  const dotGit = repository.path(".git");
  const gitDir = lstatSync(dotGit).isFile() ? resolve(root, repository.read(".git").slice(8).trimEnd()) : dotGit;
  const hashIfThere = (name: string) => (existsSync(join(gitDir, name)) ? hashOf(join(gitDir, name)) : null);
  const refs = repository.git("for-each-ref");
  return {
    files: filesOf(root),
    // The very bytes, so flags such as intent-to-add count. A plain `git status` between two prints rewrites them.
    index: hashIfThere("index"),
    head: readFileSync(join(gitDir, "HEAD"), "utf8"),
    headLog: hashIfThere("logs/HEAD"),
    refs,
    operation: OPERATION_STATE.filter((name) => existsSync(join(gitDir, name))),
    stashes: refs.includes("refs/stash") ? repository.git("stash", "list", "--format=%H %gs") : "",
  };
}

function hashOf(file: string | Buffer) {
  return createHash("sha1").update(readFileSync(file)).digest("hex");
}
