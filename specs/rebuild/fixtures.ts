import { once } from "node:events";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import type { DevServer } from "../../src/rebuild/build.js";
import { type DevServerOptions, openDevServer } from "../../src/rebuild/dev-server.js";
import { test as base } from "../support/dev-servers.js";

export const never = new AbortController().signal;

interface OpenOptions extends Partial<DevServerOptions> {
  /** A short limit for a wait that is meant to run out. It starts once connected, which a busy machine may delay. */
  laterTimeoutMs?: number;
}

export const test = base.extend<{
  open(appUrl: string, options?: OpenOptions): Promise<DevServer>;
  serve(listener: RequestListener): Promise<{ url: string; http: Server }>;
}>({
  open: async ({}, use) => {
    const servers: DevServer[] = [];
    await use(async (appUrl, options) => {
      const html = options?.html ?? (await (await fetch(appUrl)).text());
      const defaults = { command: undefined, cwd: "", timeoutMs: 60_000, signal: never, onWait() {} };
      const settings = { ...defaults, appUrl, html, ...options };
      const server = await openDevServer(settings);
      settings.timeoutMs = options?.laterTimeoutMs ?? settings.timeoutMs;
      servers.push(server);
      return server;
    });
    await Promise.all(servers.map((server) => server.close()));
  },
  serve: async ({}, use) => {
    const servers: Server[] = [];
    await use(async (listener) => {
      const http = createServer(listener).listen(0, "127.0.0.1");
      servers.push(http);
      await once(http, "listening");
      return { url: `http://127.0.0.1:${(http.address() as AddressInfo).port}`, http };
    });
    for (const http of servers) http.close().closeAllConnections();
  },
});
