import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";

/** A page's body as HTML, or a handler for anything else. */
export type Route = string | ((response: ServerResponse, request: IncomingMessage) => unknown);

export const documentOf = (body: string) =>
  `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><style>body { margin: 0 }</style>${body}`;

export function file(type: string, content: string | Buffer, delayMs = 0): Route {
  return (response) => setTimeout(() => response.writeHead(200, { "content-type": type }).end(content), delayMs);
}

/** A small web site that is not Metabase. */
export async function startSite(routes: Record<string, Route>) {
  const requests: IncomingMessage[] = [];
  const server = createServer((request, response) => {
    requests.push(request);
    const route = routes[new URL(request.url!, "http://site").pathname];
    if (typeof route === "function") route(response, request);
    else response.writeHead(route ? 200 : 404, { "content-type": "text/html" }).end(documentOf(route ?? "Not found"));
  });
  server.keepAliveTimeout = 120_000;
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    routes,
    requests,
    stop() {
      server.close().closeAllConnections();
    },
  };
}
