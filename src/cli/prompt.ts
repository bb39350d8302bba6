import { createInterface } from "node:readline/promises";
import { Writable } from "node:stream";
import { UserError } from "../common/user-error.js";

/** Asks on standard error, so that standard output stays clean for --json. */
export async function askCredentials(url: string, signal: AbortSignal) {
  let echoes = true;
  const output = new Writable({
    write(chunk: Buffer, _encoding, done) {
      if (echoes) process.stderr.write(chunk);
      done();
    },
  });
  const terminal = createInterface({ input: process.stdin, output, terminal: true, historySize: 0 });
  // In raw mode, Ctrl-C is a key and no signal.
  terminal.on("SIGINT", () => process.emit("SIGINT", "SIGINT"));
  const closed = new AbortController();
  terminal.on("close", () => closed.abort());
  const ask = (question: string) => terminal.question(question, { signal: AbortSignal.any([signal, closed.signal]) });
  try {
    process.stderr.write(`Sign in to ${url}. The session is kept for next time; the password is not.\n`);
    const username = (await ask("Email: ")).trim();
    const typing = ask("Password: ");
    echoes = false;
    return { username, password: await typing };
  } catch {
    signal.throwIfAborted();
    throw new UserError(
      "No credentials were entered.",
      "Enter them, or set MB_VISUAL_USERNAME and MB_VISUAL_PASSWORD.",
    );
  } finally {
    terminal.close();
    process.stderr.write("\n");
  }
}
