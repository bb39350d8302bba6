import { randomUUID } from "node:crypto";
import type { Answer, TabRequest } from "../../capture/gateway.js";
import { type Reply, send } from "../../common/http.js";
import type { Theme } from "../../model/report.js";
import { pretend } from "./pretend.js";
import type { RememberedFilters } from "./remembered-filters.js";
import type { Replay } from "./replay.js";
import { RequestFailures } from "./request-failures.js";

// The reply is read whole and unencoded, and a conditional request would leave nothing to replay.
const DROPPED_ON_THE_WAY_OUT = ["accept-encoding", "if-none-match", "if-modified-since", "content-length", "host"];

export interface ProxyOptions {
  url: string;
  authHeaders: Record<string, string>;
  replay: Replay | undefined;
  filters: RememberedFilters;
  /** The colour scheme to report to the page when the real setting must not be written. */
  pretendedScheme(): Theme | undefined;
}

/**
 * Sends the page and API requests of one load, so that the browser never holds the credentials. A browser would send a
 * cookie to every port of the host, and would carry an added header through a redirect to any origin.
 */
export class ApiProxy {
  /**
   * A random cookie that identifies our tab. Other programs can reach the gateway too, and must not be given
   * credentials.
   */
  readonly pass = { name: "mb-visual-check.PASS", value: randomUUID() };
  readonly failures = new RequestFailures();
  readonly #closed = new AbortController();

  constructor(private readonly options: ProxyOptions) {}

  close(): void {
    this.#closed.abort();
  }

  async answer(request: TabRequest): Promise<Answer | undefined> {
    const { url, replay, filters, pretendedScheme } = this.options;
    const path = request.url.slice(url.length);
    const isApi = path.startsWith("/api/");
    const isOurs = request.url.startsWith(`${url}/`) && request.headers.cookie?.includes(this.pass.value);
    if (!isOurs || !(isApi || request.headers.accept?.startsWith("text/html"))) return undefined;

    const call = { method: request.method, path, body: request.body };
    const askServer = () => filters.forward(call, (body) => this.#forward({ ...request, body }));
    let reply: Reply;
    try {
      reply = await (isApi && replay ? replay.answer(call, askServer) : askServer());
    } catch (error) {
      this.failures.unanswered(call, error);
      throw error;
    }
    if (isApi) this.failures.answered(call, reply);
    const body = Buffer.from(pretend(path, reply, pretendedScheme()));
    return { status: reply.status, headers: headersForPage(reply), body };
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
}

function headersForPage({ headers }: Reply): Answer["headers"] {
  const cookies = [headers["set-cookie"] ?? []].flat().filter((line) => !line.startsWith("metabase.SESSION="));
  const kept = Object.entries(headers).filter(([name]) => name !== "content-length");
  return { ...Object.fromEntries(kept), "set-cookie": cookies, "cache-control": "no-store" };
}
