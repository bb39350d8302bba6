// Serves the report of a watch, so that an open copy can refresh itself. The file on disk stays as it is.
import { createHash, randomUUID } from "node:crypto";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { packageFile } from "../common/package.js";
import { OUTPUTS } from "../report/output-names.js";

export interface LiveReport {
  url: string;
  /** Tells every open copy that there is a new one. */
  announce(): void;
  close(): void;
}

/** It serves the report and nothing else, on loopback, under a path that other users of the machine cannot guess. */
export async function serveLiveReport(dir: string): Promise<LiveReport> {
  const script = await readFile(packageFile("dist/report/viewer/live.bundle.js"), "utf8");
  const hash = `'sha256-${createHash("sha256").update(script).digest("base64")}'`;
  const path = `/${randomUUID()}/`;
  const listeners = new Set<ServerResponse>();
  let edition = 0;

  async function answer({ url }: IncomingMessage, response: ServerResponse): Promise<void> {
    if (url === `${path}editions`) {
      response.writeHead(200, { "content-type": "text/event-stream" }).write(`data: ${edition}\n\n`);
      listeners.add(response.on("close", () => listeners.delete(response)));
    } else if (url === path) {
      const served = edition;
      const html = (await readFile(join(dir, OUTPUTS.html), "utf8"))
        .replace(
          /(?<=http-equiv="Content-Security-Policy" content=")([^"]*script-src)/,
          `connect-src 'self'; $1 ${hash}`,
        )
        .replace("</head>", () => `<script data-edition="${served}">${script}</script></head>`);
      response.writeHead(200, { "content-type": "text/html; charset=utf-8", "cache-control": "no-store" }).end(html);
    } else response.writeHead(404).end();
  }

  const server = createServer(
    (request, response) =>
      void answer(request, response).catch(() => response.writeHead(404).end("There is no report yet.")),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`,
    announce() {
      edition++;
      for (const listener of listeners) listener.write(`data: ${edition}\n\n`);
    },
    close: () => server.close().closeAllConnections(),
  };
}
