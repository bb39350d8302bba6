import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import type { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { printable } from "../common/text.js";
import { messageOf, UserError } from "../common/user-error.js";
import { awaitBuild, type Build, type DevServer, quote, type WaitOptions } from "./build.js";

const KEPT_OUTPUT = 8_000;

/** Builds by running the user's command, whose exit is the verdict. */
export function useRebuildCommand(command: string, cwd: string, options: WaitOptions): DevServer {
  const build: Build = { reacted: true, superseded: new AbortController().signal, confirmed: async () => true };
  // The code that is served at the start may be out of date, so build once first.
  let upToDate = false;

  async function current(signal = options.signal): Promise<Build> {
    if (!upToDate) await runCommand(command, cwd, options, signal);
    upToDate = true;
    return build;
  }

  return {
    kind: "command",
    current,
    async after(move, _paths, signal) {
      upToDate = false;
      await move();
      return current(signal);
    },
    nextBuild: () => build.superseded,
    hasGone: () => false,
    listFiles: async () => undefined,
    close: async () => {},
  };
}

async function runCommand(command: string, cwd: string, options: WaitOptions, signal: AbortSignal): Promise<void> {
  let output = "";
  const withOutput = (problem: string) =>
    output.trim() ? `${problem} It printed:\n\n${quote(output.trimEnd().split("\n").slice(-20))}\n` : problem;

  try {
    await awaitBuild("the rebuild command", options, signal, async (limit) => {
      const child = spawn(command, {
        cwd,
        shell: true,
        // A process group of its own, so that its children can be ended with it.
        detached: process.platform !== "win32",
        stdio: ["ignore", "pipe", "pipe"],
        env: Object.fromEntries(Object.entries(process.env).filter(([name]) => !isCredential(name))),
      });
      for (const stream of [child.stdout, child.stderr]) {
        stream.setEncoding("utf8").on("data", (text: string) => (output = (output + text).slice(-KEPT_OUTPUT)));
        // A server that the command leaves running keeps these streams open.
        (stream as Socket).unref();
      }
      const outputEnded = new Promise((resolve) => child.once("close", resolve));

      const [code, killedBy] = await once(child, "exit", { signal: limit }).catch((error: unknown) => {
        killWithChildren(child);
        throw error;
      });
      if (code === 0) return;
      await Promise.race([outputEnded, sleep(500)]);
      killWithChildren(child);
      throw new UserError(
        `The rebuild command \`${printable(command)}\` ${killedBy ? `was ended by ${killedBy}` : `exited with code ${code}`}.`,
        `Fix the error, or the \`rebuild\` setting. The command runs in ${cwd}.`,
      );
    });
  } catch (error) {
    signal.throwIfAborted();
    throw error instanceof UserError
      ? new UserError(withOutput(error.problem), error.fix, { cause: error })
      : new UserError(`The rebuild command could not start: ${messageOf(error)}.`, `Check that ${cwd} exists.`);
  }
}

/** Credentials are hidden from the command, because its output is quoted in errors. */
function isCredential(name: string): boolean {
  return /^MB_VISUAL_.*(PASSWORD|API_KEY|SESSION)$/.test(name);
}

function killWithChildren({ pid }: ChildProcess): void {
  if (pid === undefined) return;
  if (process.platform === "win32") {
    spawn("taskkill", ["/pid", String(pid), "/t", "/f"], { stdio: "ignore" }).on("error", () => {});
    return;
  }
  try {
    process.kill(-pid, "SIGKILL");
  } catch {
    // The processes have already ended.
  }
}
