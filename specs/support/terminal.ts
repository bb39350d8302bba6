import { spawn, type SpawnOptions } from "node:child_process";
import { once } from "node:events";
import { expect, test } from "@playwright/test";

const quoted = (word: string) => `'${word.replaceAll("'", "'\\''")}'`;

/** Runs Node at a terminal 60 columns wide. Standard output is thrown away, so the screen shows standard error. */
export function startAtTerminal(args: string[], { cwd, env = process.env }: Pick<SpawnOptions, "cwd" | "env"> = {}) {
  test.skip(process.platform !== "linux", "The terminal comes from util-linux's script.");
  const command = `stty cols 60 rows 24; exec ${[process.execPath, ...args].map(quoted).join(" ")} >/dev/null`;
  const child = spawn("script", ["-qec", command, "/dev/null"], { cwd, env: { ...env, TERM: "xterm", CI: undefined } });
  // A failed spec ends its worker, and may leave the command waiting for keys.
  const kill = () => child.kill("SIGKILL");
  process.once("exit", kill);
  child.once("exit", () => process.off("exit", kill));
  let screen = "";
  child.stdout.setEncoding("utf8").on("data", (chunk) => (screen += chunk));
  return {
    /** All that was written, with its escape codes. */
    screen: () => screen,
    exitCode: once(child, "close").then(([code]) => code),
    async typeAfter(text: string, keys: string) {
      await expect.poll(() => screen).toContain(text);
      child.stdin.write(keys);
    },
  };
}
