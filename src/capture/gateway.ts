// Lets the runner answer a tab's requests in place of the servers.
import { once } from "node:events";
import { createReadStream } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer, type IncomingHttpHeaders, type IncomingMessage, request, type ServerResponse } from "node:http";
import { type AddressInfo, connect } from "node:net";
import type { Duplex } from "node:stream";
import { pipeline } from "node:stream/promises";
import { buffer } from "node:stream/consumers";
import type { BrowserContext, BrowserContextOptions, Route } from "@playwright/test";
import { askProxy, hasProxy, openTunnel, proxyFor } from "../common/proxy.js";

export interface TabRequest {
  url: string;
  method: string;
  headers: IncomingHttpHeaders;
  body: Buffer | undefined;
}

export interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer | { file: string };
}

/** Returning undefined passes the request on to its server. A rejection shows in the browser as a failed connection. */
export type Answerer = (request: TabRequest) => Promise<Answer | undefined>;

export interface Gateway {
  contextOptions: Pick<BrowserContextOptions, "proxy">;
  /** Whether it keeps everything but code and fonts out of the browser's cache. */
  controlsCache: boolean;
  attach(context: BrowserContext): Promise<void>;
  close(): void;
}

/** These describe one connection, and not the message that travels on it. */
const HOP_HEADERS = ["connection", "keep-alive", "proxy-connection", "transfer-encoding"];

/**
 * A proxy on loopback. Unlike Playwright's routing it leaves the browser's caches on, which halves the time of each
 * later load of a large bundle. It sees only plain HTTP.
 */
export async function openProxy(answer: Answerer): Promise<Gateway> {
  const server = createServer((incoming, outgoing) => {
    serve(answer, incoming, outgoing).catch(() => outgoing.destroy());
  });
  // A request that is sent just as an idle connection closes would fail.
  server.keepAliveTimeout = 0;
  // A browser takes only one proxy. So if the user has one too, ours forwards all other traffic to it.
  const tunnelsAll = hasProxy();
  if (tunnelsAll)
    server.on("connect", ({ url = "" }, browser) => void tunnel(url, browser).catch(() => browser.destroy()));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  return {
    contextOptions: {
      proxy: { server: `http://127.0.0.1:${port}`, bypass: tunnelsAll ? undefined : "https://*,ws://*,wss://*" },
    },
    controlsCache: true,
    attach: async () => {},
    close: () => server.close().closeAllConnections(),
  };
}

/** Uses Playwright's routing instead, for browsers and addresses that cannot use the proxy. */
export function openRouter(answer: Answerer): Gateway {
  return {
    contextOptions: {},
    controlsCache: true,
    async attach(context) {
      // The page can go away at any moment, and its requests with it.
      await context.route(/^http/, (route) => fulfil(answer, route).catch(() => route.abort("failed").catch(() => {})));
    },
    close() {},
  };
}

/**
 * Only code and fonts may be cached. Data that one page left in the cache would reach the next, and a cached larger
 * image wins over the one that fits.
 */
export function cachingOf(headers: IncomingHttpHeaders, ofCode: string): IncomingHttpHeaders {
  return { "cache-control": /javascript|css|font/.test(headers["content-type"] ?? "") ? ofCode : "no-store" };
}

async function serve(answer: Answerer, incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
  const bytes = await buffer(incoming);
  const asked: TabRequest = {
    url: new URL(incoming.url ?? "").href,
    method: incoming.method ?? "GET",
    headers: withoutHopHeaders(incoming.headers),
    body: bytes.length > 0 ? bytes : undefined,
  };
  const given = await answer(asked);
  if (!given) return passOn(asked, outgoing);
  outgoing.writeHead(given.status, withoutHopHeaders(given.headers));
  if ("file" in given.body) await pipeline(createReadStream(given.body.file, { highWaterMark: 1 << 20 }), outgoing);
  else outgoing.end(given.body);
}

async function passOn({ url, method, headers, body }: TabRequest, outgoing: ServerResponse): Promise<void> {
  const proxy = proxyFor(url);
  const upstream = proxy
    ? askProxy(proxy, { method, headers, path: url })
    : request(url, { method, headers, agent: false });
  upstream.on("error", () => outgoing.destroy()).end(body);
  outgoing.once("close", () => upstream.destroy());
  const [reply] = (await once(upstream, "response")) as [IncomingMessage];
  const caching = cachingOf(reply.headers, reply.headers["cache-control"] ?? "no-cache");
  outgoing.writeHead(reply.statusCode ?? 502, { ...withoutHopHeaders(reply.headers), ...caching }).flushHeaders();
  await pipeline(reply, outgoing);
}

/** Connects the browser to a host and port, for HTTPS or a WebSocket. */
async function tunnel(target: string, browser: Duplex): Promise<void> {
  browser.on("error", () => {});
  const url = new URL(`https://${target}`);
  const proxy = proxyFor(url);
  const server = proxy
    ? await openTunnel(proxy, target)
    : connect(Number(url.port || 443), url.hostname.replace(/^\[|\]$/g, ""));
  if (!proxy) await once(server, "connect");
  browser.write("HTTP/1.1 200 Connection Established\r\n\r\n");
  await Promise.all([pipeline(browser, server), pipeline(server, browser)]);
}

async function fulfil(answer: Answerer, route: Route): Promise<void> {
  const asked = route.request();
  const given = await answer({
    url: asked.url(),
    method: asked.method(),
    headers: await asked.allHeaders(),
    body: asked.postDataBuffer() ?? undefined,
  });
  if (!given) return route.continue();
  const headers = Object.entries(withoutHopHeaders(given.headers))
    .map(([name, value = ""]) => [name, [value].flat().join(name === "set-cookie" ? "\n" : ", ")])
    .filter(([, value]) => value);
  const body = "file" in given.body ? await readFile(given.body.file) : given.body;
  await route.fulfill({ status: given.status, headers: Object.fromEntries(headers), body });
}

function withoutHopHeaders(headers: IncomingHttpHeaders): IncomingHttpHeaders {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !HOP_HEADERS.includes(name)));
}
