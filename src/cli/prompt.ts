import type { Key } from "node:readline";
import { UserError } from "../common/user-error.js";

type Question = (options: { output: NodeJS.WriteStream; signal: AbortSignal }) => Promise<string | symbol>;

/** Asks on standard error, so that standard output stays clean for --json. */
export async function askCredentials(url: string, signal: AbortSignal) {
  const { text, password } = await import("@clack/prompts");
  process.stderr.write(`Sign in to ${url}. The session is kept for next time; the password is not.\n`);
  return {
    username: (await ask((options) => text({ message: "Email", ...options }), signal)).trim(),
    password: await ask((options) => password({ message: "Password", ...options }), signal),
  };
}

async function ask(question: Question, signal: AbortSignal): Promise<string> {
  signal.throwIfAborted();
  const givenUp = new AbortController();
  const giveUp = () => givenUp.abort();
  const onKey = (_text: string, { ctrl, name }: Key) => {
    // In raw mode, Ctrl-C is a key and no signal.
    if (ctrl && name === "c") process.emit("SIGINT", "SIGINT");
    // The library would wait for ever once the input has ended.
    if (ctrl && name === "d") giveUp();
  };
  signal.addEventListener("abort", giveUp);
  process.stdin.on("keypress", onKey).on("end", giveUp);
  const answer = await question({ output: process.stderr, signal: givenUp.signal }).finally(() => {
    signal.removeEventListener("abort", giveUp);
    process.stdin.off("keypress", onKey).off("end", giveUp);
  });
  signal.throwIfAborted();
  if (typeof answer === "string") return answer;
  throw new UserError("No credentials were entered.", "Enter them, or set MB_VISUAL_USERNAME and MB_VISUAL_PASSWORD.");
}
