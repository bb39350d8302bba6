import type { Page, Request, Route } from "@playwright/test";
import { messageOf, UserError } from "../../common/user-error.js";
import type { Theme } from "../../model/report.js";
import { jsonOf, type Reply, send } from "../http.js";
import type { ApiRequest, Replay } from "./replay.js";
import { isQuery, pathnameOf } from "./routes.js";

// The reply is read whole and unencoded, and a conditional request would leave nothing to replay.
const DROPPED_ON_THE_WAY_OUT = ["accept-encoding", "if-none-match", "if-modified-since", "content-length", "host"];
const DROPPED_ON_THE_WAY_IN = ["content-length", "transfer-encoding", "connection", "keep-alive"];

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
  /** Sentences about queries that failed, and about requests that the server never answered. */
  readonly failures: string[] = [];
  readonly #closed = new AbortController();

  constructor(
    private readonly page: Page,
    private readonly options: ProxyOptions,
  ) {}

  async start(): Promise<void> {
    const { origin } = new URL(this.options.url);
    // The page can go away at any moment, and its requests with it.
    await this.page.route(
      (address) => address.origin === origin,
      (route) => this.#handle(route).catch(() => {}),
    );
  }

  async close(): Promise<void> {
    this.#closed.abort();
    await this.page.unrouteAll({ behavior: "ignoreErrors" });
  }

  async #handle(route: Route): Promise<void> {
    const request = route.request();
    const { url, replay } = this.options;
    const path = request.url().slice(url.length);
    const isApi = path.startsWith("/api/");
    const isOurs = request.url().startsWith(`${url}/`) && request.frame() === this.page.mainFrame();
    if (!isOurs || !(isApi || request.isNavigationRequest())) return route.continue();

    const call = { method: request.method(), path, body: request.postDataBuffer() ?? undefined };
    const askServer = () => this.#forward(request, call);
    let reply: Reply;
    try {
      reply = await (isApi && replay ? replay.answer(call, askServer) : askServer());
    } catch (error) {
      const reason = error instanceof UserError ? error.problem : messageOf(error);
      this.failures.push(`${call.method} ${pathnameOf(path)} failed. ${reason}`);
      return route.abort("connectionfailed");
    }
    const failure = isQuery(call) && queryFailure(reply);
    if (failure) this.failures.push(`The query ${pathnameOf(path)} failed: ${failure}`);
    await route.fulfill({ status: reply.status, headers: headersForPage(reply), body: this.#pretend(path, reply) });
  }

  #forward(request: Request, { method, body }: ApiRequest): Promise<Reply> {
    const headers = Object.entries(request.headers()).filter(([name]) => !DROPPED_ON_THE_WAY_OUT.includes(name));
    return send(request.url(), {
      method,
      body,
      headers: { ...Object.fromEntries(headers), ...this.options.authHeaders },
      signal: this.#closed.signal,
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

function headersForPage({ headers }: Reply): Record<string, string> {
  const kept = Object.entries(headers).filter(([name]) => !DROPPED_ON_THE_WAY_IN.includes(name));
  return Object.fromEntries(
    kept.flatMap(([name, value = ""]) => {
      const values = [value].flat().filter((line) => !line.startsWith("metabase.SESSION="));
      return values.length > 0 ? [[name, values.join(name === "set-cookie" ? "\n" : ", ")]] : [];
    }),
  );
}
