import { execFile } from "node:child_process";
import { on } from "node:events";
import { promisify } from "node:util";
import { WebSocket } from "ws";

const REBUILD_LIMIT_MS = 120_000;

export const stash = () => promisify(execFile)("git", ["stash", "--include-untracked"]);
export const pop = () => promisify(execFile)("git", ["stash", "pop"]);

/** Makes an edit, and waits on the dev server's socket for the first good build after it, with no quiet period. */
export async function rebuiltAfter(edit: () => Promise<unknown>): Promise<void> {
  const origin = process.env.BENCH_DEV_SERVER!;
  const socket = new WebSocket(`${origin.replace("http", "ws")}/ws`, { origin });
  const messages = on(socket, "message", { signal: AbortSignal.timeout(REBUILD_LIMIT_MS) });
  async function hear(...types: string[]) {
    while (!types.includes(JSON.parse((await messages.next()).value[0]).type));
  }
  try {
    await hear("ok", "warnings");
    await edit();
    await hear("invalid");
    await hear("ok", "warnings");
  } finally {
    socket.terminate();
  }
}
