import { join } from "node:path";
import type { App } from "../apps/app.js";
import { connectApp } from "../apps/apps.js";
import type { RunContext, Source } from "./source.js";

/** @param secondUrl The address of the "before" instance, which has credentials of its own. */
export function signIn(run: RunContext, replay: Source["replay"], secondUrl?: string): Promise<App> {
  const { settings, scratch, defer } = run;
  return connectApp({
    url: secondUrl ?? settings.url,
    credentials: secondUrl ? settings.beforeCredentials : settings.credentials,
    variablePrefix: secondUrl ? "MB_VISUAL_BEFORE_" : "MB_VISUAL_",
    settings,
    replay: replay && settings.replay ? { ...replay, dir: join(scratch, "replies") } : undefined,
    host: run,
    defer,
  });
}
