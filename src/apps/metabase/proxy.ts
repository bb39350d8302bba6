import { randomUUID } from "node:crypto";
import type { Answer, TabRequest } from "../../capture/gateway.js";
import { jsonOf, type Reply, send } from "../../common/http.js";
import { messageOf, UserError } from "../../common/user-error.js";
import type { Theme } from "../../model/report.js";
import type { Replay } from "./replay.js";
import { isQuery, pathnameOf } from "./routes.js";

// The reply is read whole and unencoded, and a conditional request would leave nothing to replay.
const DROPPED_ON_THE_WAY_OUT = ["accept-encoding", "if-none-match", "if-modified-since", "content-length", "host"];

export interface ProxyOptions {
  url: string;
  authHeaders: Record<string, string>;
  replay: Replay | undefined;
  /** The scheme to tell the page that the user has, where the real setting may not be written. */
  pretendedScheme(): Theme | undefined;
}

/**
 * Makes one load's page and API requests on its behalf. The browser thus never holds the credentials: it would send a
 * cookie to every port of the host, and carry an added header through a redirect to any origin.
 */
export class ApiProxy {
  /** A cookie for the tab. Other programs can reach its gateway too, and without this they get no credentials. */
  readonly pass = { name: "mb-visual-check.PASS", value: randomUUID() };
  /** Sentences about queries that failed, and about requests that the server never answered. */
  readonly failures: string[] = [];
  readonly #closed = new AbortController();

  constructor(private readonly options: ProxyOptions) {}

  close(): void {
    this.#closed.abort();
  }

  async answer(request: TabRequest): Promise<Answer | undefined> {
    const { url, replay } = this.options;
    const path = request.url.slice(url.length);
    const isApi = path.startsWith("/api/");
    const isOurs = request.url.startsWith(`${url}/`) && request.headers.cookie?.includes(this.pass.value);
    if (!isOurs || !(isApi || request.headers.accept?.startsWith("text/html"))) return undefined;

    const call = { method: request.method, path, body: request.body };
    const askServer = () => this.#forward(request);
    let reply: Reply;
    try {
      reply = await (isApi && replay ? replay.answer(call, askServer) : askServer());
    } catch (error) {
      const reason = error instanceof UserError ? error.problem : messageOf(error);
      this.failures.push(`${call.method} ${pathnameOf(path)} failed. ${reason}`);
      throw error;
    }
    const failure = isQuery(call) && queryFailure(reply);
    if (failure) this.failures.push(`The query ${pathnameOf(path)} failed: ${failure}`);
    return { status: reply.status, headers: headersForPage(reply), body: Buffer.from(this.#pretend(path, reply)) };
  }

  #forward({ url, method, body, headers }: TabRequest): Promise<Reply> {
    const kept = Object.entries(headers).filter(([name]) => !DROPPED_ON_THE_WAY_OUT.includes(name));
    const cookies = (headers.cookie ?? "").split("; ").filter((cookie) => !cookie.includes(this.pass.value));
    return send(url, {
      method,
      body,
      headers: {
        ...Object.fromEntries(kept.map(([name, value]) => [name, String(value)])),
        cookie: cookies.join("; "),
        ...this.options.authHeaders,
      },
      signal: AbortSignal.any([this.#closed.signal]),
    });
  }

  /** The front end reads the scheme twice: from a tag in the page, then from the session's properties. */
  #pretend(path: string, reply: Reply): Buffer | string {
    const scheme = this.options.pretendedScheme();
    if (!scheme || reply.status !== 200) return reply.body;
    if (pathnameOf(path) === "/api/session/properties") {
      return JSON.stringify({ ...Object(jsonOf(reply)), "color-scheme": scheme });
    }
    if (path.startsWith("/api/")) return reply.body;
    return reply.body.toString().replace(/(<script[^>]*id="_metabaseUserColorScheme"[^>]*>)[^<]*/, `$1"${scheme}"`);
  }
}

/** An early failure has an error status. An older Metabase answers 202 and says so in the body. */
function queryFailure(reply: Reply): string | undefined {
  if (reply.status < 400 && !reply.body.includes('"failed"')) return undefined;
  const { status, error, message }: Record<string, unknown> = Object(jsonOf(reply));
  if (reply.status < 400 && status !== "failed") return undefined;
  const said = [error, message].find((text) => typeof text === "string");
  return said?.slice(0, 300) ?? `status ${reply.status}`;
}

function headersForPage({ headers }: Reply): Answer["headers"] {
  const cookies = [headers["set-cookie"] ?? []].flat().filter((line) => !line.startsWith("metabase.SESSION="));
  const kept = Object.entries(headers).filter(([name]) => name !== "content-length");
  return { ...Object.fromEntries(kept), "set-cookie": cookies, "cache-control": "no-store" };
}
