import { setTimeout as pause } from "node:timers/promises";
import { limitOf } from "../common/abort.js";
import { UserError } from "../common/user-error.js";
import type { Connection } from "./app.js";
import { type Reply, send, Unreachable } from "../common/http.js";

const POLL_MS = 300;
const NOT_UP_YET = [502, 503, 504];

/** Requests `path` until the server is up, and returns its reply. */
export async function awaitServer(connection: Connection, path: string, headers = {}): Promise<Reply> {
  const { url, settings, host, startMs = settings.timeoutMs } = connection;
  const { signal, progress } = host;
  const deadline = Date.now() + startMs;
  for (;;) {
    const outgoing = { headers: { accept: "text/html, */*", ...headers }, signal: limitOf(settings.timeoutMs, signal) };
    const reply = await send(url + path, outgoing).catch((error: unknown) => {
      if (error instanceof Unreachable) return error;
      throw error;
    });
    const isDown = reply instanceof Unreachable;
    if (!isDown && !NOT_UP_YET.includes(reply.status)) return reply;
    const reason = isDown ? reply.reason : `it is still starting (status ${reply.status})`;
    if (Date.now() > deadline) {
      throw new UserError(
        `Waited ${startMs / 1000} s for ${url}, but ${reason}.`,
        isDown ? "Start the app, or give its address with --url." : "Wait until it is up, or raise --timeout.",
      );
    }
    progress.detail(`Waiting for ${url}: ${reason}`);
    await pause(POLL_MS, undefined, { signal });
  }
}
