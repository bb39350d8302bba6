import { setTimeout as pause } from "node:timers/promises";
import { UserError } from "../../common/user-error.js";
import type { Connection } from "../app.js";
import { awaitServer } from "../await-server.js";
import { DEV_SERVER_ADVICE } from "./checkout.js";

const POLL_MS = 1000;

export const lacksTemplate = (page: string) => /Failed to load template.*Metabase/.test(page);

/**
 * Metabase is healthy before its front end is built, and until then answers every page with 500. Its message can be
 * translated or hidden, so the status alone decides.
 */
export async function awaitFrontEnd(connection: Connection): Promise<void> {
  const { url, settings, host, startMs = settings.timeoutMs } = connection;
  // Nothing is building yet: the run itself will do that.
  if (settings.rebuild) return;
  const deadline = Date.now() + startMs;
  for (;;) {
    const { status, body } = await awaitServer(connection, "/");
    if (status !== 500) return;
    const isUnbuilt = lacksTemplate(body.toString());
    const reason = isUnbuilt ? "its front end has not been built" : "its pages answer with status 500";
    if (Date.now() > deadline) {
      throw new UserError(
        `Waited ${startMs / 1000} s for ${url}, but ${reason}.`,
        isUnbuilt
          ? `If the dev server is still building, wait for it or raise --timeout. Otherwise start it. ${DEV_SERVER_ADVICE.start}`
          : "Look in the server's log, and check that the front end has been built.",
      );
    }
    host.progress.detail(`Waiting for ${url}: ${reason}`);
    await pause(POLL_MS, undefined, { signal: host.signal });
  }
}
