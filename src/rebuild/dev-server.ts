import { setTimeout as pause } from "node:timers/promises";
import { codeOf } from "../common/user-error.js";
import { awaitBuild, type DevServer, DevServerProblem, type WaitOptions } from "./build.js";
import { openBundlerServer } from "./bundler-server.js";
import { serverDown } from "./connection.js";
import { HOT_MIDDLEWARE_PATH } from "./hot-middleware.js";
import { ownScripts } from "./page-scripts.js";
import { PolledServer } from "./polled-server.js";
import { useRebuildCommand } from "./rebuild-command.js";
import { readCode } from "./served-code.js";
import { filesOfPage } from "./vite-modules.js";
import { ViteServer } from "./vite-server.js";

export interface DevServerOptions extends WaitOptions {
  appUrl: string;
  /** The app's page, whose script tags lead to the dev server. */
  html: string;
  /** The `rebuild` setting, which takes the place of a dev server. */
  command: string | undefined;
  /** Where the command runs. */
  cwd: string;
  /**
   * How long to wait for a dev server that the page names to start listening. By default it must be listening already.
   */
  startMs?: number;
  /**
   * Fetches the HTML of some pages. If given, a server of an unknown kind is polled. If not, such a server is refused.
   */
  readPages?: ((paths: string[]) => Promise<string[]>) | undefined;
}

const POLL_MS = 500;

/** The client that rspack and webpack add to a bundle has the socket's address in its module name. */
const SOCKET_CLIENT = /dev-server\/client\/index\.js\?(protocol=[^"\\\s]*)/;

/** Finds what rebuilds the app's code. Throws a UserError if nothing does. */
export async function openDevServer(options: DevServerOptions): Promise<DevServer> {
  const { command, cwd, startMs = 0, signal, onWait } = options;
  if (command) return useRebuildCommand(command, cwd, options);

  // A page from an earlier build can name the dev server before that server has opened its port.
  const deadline = Date.now() + startMs;
  for (;;) {
    try {
      return await findDevServer(options);
    } catch (error) {
      const isNotListening = error instanceof DevServerProblem && codeOf(error.cause) === "ECONNREFUSED";
      if (!isNotListening || startMs === 0) throw error;
      if (Date.now() > deadline) {
        throw new DevServerProblem(
          "start",
          `${error.problem} Waited ${startMs / 1000} s for it to start.`,
          "If it is still starting, wait for it or raise --timeout. Otherwise start it.",
          { cause: error.cause },
        );
      }
    }
    onWait("Waiting for the dev server to start listening");
    await pause(POLL_MS, undefined, { signal });
  }
}

async function findDevServer(options: DevServerOptions): Promise<DevServer> {
  const { appUrl, html, readPages } = options;
  const scripts = ownScripts(html, appUrl);
  const viteClient = scripts.find(({ pathname }) => pathname.endsWith("/@vite/client"));
  if (viteClient) {
    const entries = scripts.filter(({ origin }) => origin === viteClient.origin);
    return new ViteServer(new URL("..", viteClient), entries, filesOfPage(html, appUrl, viteClient), options).open();
  }

  // A script from a separate server is more likely to be the bundle than one from the app's server.
  const isOnApp = ({ origin }: URL) => Number(origin === new URL(appUrl).origin);
  scripts.sort((a, b) => isOnApp(a) - isOnApp(b));
  for (const origin of new Set(scripts.map((script) => script.origin))) {
    for (const path of ["/ws", HOT_MIDDLEWARE_PATH]) {
      const server = await openBundlerServer(new URL(path, origin), scripts, options);
      if (server) return server;
    }
  }

  for (const script of scripts) {
    const socketUrl = await socketNamedIn(script, options);
    if (!socketUrl) continue;
    const server = await openBundlerServer(socketUrl, scripts, options);
    if (server) return server;
    throw serverDown(socketUrl.origin, `no socket at ${socketUrl.pathname}`);
  }
  if (readPages) return new PolledServer({ appUrl, readPages, pages: ["/"], urls: [] }, options);
  throw new DevServerProblem(
    "start",
    `${appUrl} serves a static build: none of its scripts comes from a dev server, so changing the files would not change the page.`,
    "Start the dev server, set `rebuild` in the config to the command that builds the app, or compare two instances with --before-url.",
  );
}

/** Reads the socket's address from a bundle. This finds a socket at an unusual path, or behind a proxy. */
async function socketNamedIn(script: URL, options: WaitOptions): Promise<URL | undefined> {
  let query: string | undefined;
  await awaitBuild(`the server at ${script.origin}`, options, options.signal, (limit) =>
    readCode(script, limit, (bytes) => (query ??= SOCKET_CLIENT.exec(bytes.toString())?.[1])),
  );
  if (!query) return undefined;

  const address = new URLSearchParams(query);
  const url = new URL(script.origin);
  url.pathname = address.get("pathname") ?? "/ws";
  if (Number(address.get("port"))) url.port = String(address.get("port"));
  return url;
}
