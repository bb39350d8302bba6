import type { IncomingHttpHeaders } from "node:http";
import { request } from "undici";
import { basicAuthFor } from "./basic-auth.js";
import { parseJson } from "./json.js";
import { proxyAgentFor, proxyFor } from "./proxy.js";
import { codeOf, messageOf, UserError } from "./user-error.js";

export interface Outgoing {
  method?: string;
  headers?: Record<string, string>;
  body?: string | Buffer;
  signal: AbortSignal;
}

export interface Reply {
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

export class Unreachable extends UserError {
  constructor(
    url: string,
    readonly reason: string,
  ) {
    super(`Could not reach ${new URL(url).origin}: ${reason}.`, "Start the app, or give its address with --url.");
  }
}

const REASONS: Record<string, string> = {
  ECONNREFUSED: "nothing is listening there",
  ENOTFOUND: "there is no such host",
  UND_ERR_SOCKET: "the connection was cut",
  ECONNRESET: "the connection was cut",
};

/** Follows no redirect, so that credentials go to this address and nowhere else. An event stream is left unread. */
export async function send(url: string, outgoing: Outgoing): Promise<Reply> {
  const dispatcher = proxyAgentFor(url);
  try {
    // The caller's signal is the only time limit.
    const {
      statusCode: status,
      headers,
      body,
    } = await request(url, {
      ...outgoing,
      headers: { ...basicAuthFor(url), ...outgoing.headers },
      dispatcher,
      headersTimeout: 0,
      bodyTimeout: 0,
    });
    if (!String(headers["content-type"]).startsWith("text/event-stream")) {
      return { status, headers, body: Buffer.from(await body.arrayBuffer()) };
    }
    body.on("error", () => {}).destroy();
    return { status, headers, body: Buffer.alloc(0) };
  } catch (error) {
    const { aborted, reason } = outgoing.signal;
    if (aborted && (reason as Error).name !== "TimeoutError") throw reason;
    const cause = aborted ? "it did not answer in time" : (REASONS[codeOf(error) ?? ""] ?? messageOf(error));
    throw new Unreachable(url, dispatcher ? `${cause} (through the proxy at ${proxyFor(url)?.host})` : cause);
  }
}

export const jsonOf = ({ body }: Reply) => parseJson(body.toString());
