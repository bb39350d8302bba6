import { spawn } from "node:child_process";
import { devNull } from "node:os";
import { buffer, text } from "node:stream/consumers";
import { simpleGit } from "simple-git";
import { printable } from "../common/text.js";
import { UserError } from "../common/user-error.js";
import { decodePath } from "./paths.js";

export interface GitOptions {
  input?: Buffer;
  /** A temporary index to use in place of the real one, which is never written. */
  index?: string;
  /** Exit codes that are answers, not failures. */
  accept?: number[];
  /** For a command that writes refs, and so must not be cut short. */
  detached?: boolean;
  /** False for a command that must not be started again after a signal has ended it. */
  repeatable?: boolean;
}

export class GitFailure extends UserError {
  constructor(
    args: string[],
    readonly exitCode: number | null,
    readonly said: string,
  ) {
    super(
      `git ${args[0]} failed: ${printable(said) || (exitCode === null ? "a signal ended it" : `exit code ${exitCode}`)}`,
      "Put right what git reports, then try again.",
    );
  }
}

/**
 * Overrides the user's settings that would run their programs, widen a command, or make it refuse or write elsewhere.
 */
const PINNED_CONFIG = {
  "core.hooksPath": devNull,
  "core.fsmonitor": "",
  "core.safecrlf": "false",
  "core.splitIndex": "false",
  "submodule.recurse": "false",
  "log.showSignature": "false",
};

/**
 * The only git variables that we pass on: they locate git and the user's settings. Others, such as a hook's
 * GIT_INDEX_FILE, would misdirect us.
 */
const INHERITED = /^GIT_(CONFIG_(GLOBAL|SYSTEM|NOSYSTEM)|EXEC_PATH|CEILING_DIRECTORIES)$/;

const PINNED_ENVIRONMENT = {
  LC_ALL: "C",
  GIT_OPTIONAL_LOCKS: "0",
  GIT_TERMINAL_PROMPT: "0",
  GIT_AUTHOR_NAME: "mb-visual-check",
  GIT_AUTHOR_EMAIL: "mb-visual-check@localhost",
  GIT_COMMITTER_NAME: "mb-visual-check",
  GIT_COMMITTER_EMAIL: "mb-visual-check@localhost",
};

const CONFIG_PAIRS = Object.entries(PINNED_CONFIG).map(([key, value]) => `${key}=${value}`);
const MOST_ATTEMPTS = 50;

/**
 * Commands that usually print nothing. simple-git always waits 50 ms after those, which would make a swap three times
 * as long.
 */
const QUIET_COMMANDS = /^(update-index|checkout-index|check-ignore|diff-tree|diff-index|stash list)\b/;

/**
 * Runs git. Every git command goes through here. simple-git cannot detach a child, so Ctrl-C in the terminal ends git
 * too. None of our commands writes the working tree or the real index, so an interrupted one is safe to run again,
 * detached from the terminal. The two that rewrite the stash list are always detached.
 */
export async function gitBytes(cwd: string, args: string[], options: GitOptions = {}): Promise<Buffer> {
  const { accept = [], repeatable = true } = options;
  for (let attempt = 1; ; attempt++) {
    const detached = options.detached === true || attempt > 1;
    const run = detached || QUIET_COMMANDS.test(args.join(" ")) ? runWithSpawn : runWithSimpleGit;
    const { exitCode, stdout, stderr } = await run(cwd, args, { ...options, detached });
    if (exitCode === 0 || (exitCode !== null && accept.includes(exitCode))) return stdout;
    const signalled = exitCode === null || /died of signal/.test(stderr);
    if (!signalled || !repeatable || attempt === MOST_ATTEMPTS) throw new GitFailure(args, exitCode, stderr);
  }
}

export async function git(cwd: string, args: string[], options?: GitOptions): Promise<string> {
  return (await gitBytes(cwd, args, options)).toString().replace(/\n$/, "");
}

/** The records of a command that was given `-z`. */
export async function gitRecords(cwd: string, args: string[], options?: GitOptions): Promise<string[]> {
  return decodePath(await gitBytes(cwd, args, options))
    .split("\0")
    .slice(0, -1);
}

interface Outcome {
  exitCode: number | null;
  stdout: Buffer;
  stderr: string;
}

function environmentFor({ index }: GitOptions): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(
    ([name]) => INHERITED.test(name) || !/^(GIT|MB_VISUAL)_/i.test(name),
  );
  return { ...Object.fromEntries(inherited), ...PINNED_ENVIRONMENT, ...(index && { GIT_INDEX_FILE: index }) };
}

async function runWithSpawn(cwd: string, args: string[], options: GitOptions): Promise<Outcome> {
  const child = spawn("git", [...CONFIG_PAIRS.flatMap((pair) => ["-c", pair]), ...args], {
    cwd,
    env: environmentFor(options),
    detached: options.detached,
    windowsHide: true,
  });
  // A git that fails early stops reading, and its exit code says why.
  child.stdin.on("error", () => {}).end(options.input);
  const [exitCode, stdout, stderr] = await Promise.all([
    new Promise<number | null>((resolve, reject) => child.on("close", resolve).on("error", reject)),
    buffer(child.stdout),
    text(child.stderr),
  ]);
  return { exitCode, stdout, stderr: stderr.trim() };
}

async function runWithSimpleGit(cwd: string, args: string[], options: GitOptions): Promise<Outcome> {
  const env = environmentFor(options);
  let outcome!: Outcome;
  await simpleGit({
    baseDir: cwd,
    config: CONFIG_PAIRS,
    allowConfig: Object.keys(PINNED_CONFIG),
    allowEnvironment: Object.keys(env),
    input: () => options.input,
    // By default simple-git stops reading 50 ms after the exit, which on a busy machine cuts output short.
    completion: { onClose: true, onExit: false },
    // Judge the result ourselves. simple-git takes a silent failure for success, and its text output garbles some file
    // names.
    errors(_error, { exitCode, stdOut, stdErr }) {
      outcome = { exitCode, stdout: Buffer.concat(stdOut), stderr: Buffer.concat(stdErr).toString().trim() };
      return undefined;
    },
  })
    .env(env)
    .raw(args);
  return outcome;
}
