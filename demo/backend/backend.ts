import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { FilterValues } from "../app/src/api/types.js";
import type { DevServer } from "../dev-server/dev-server.js";
import type { LoggedRequest } from "../dev-server/messages.js";
import { ADMIN } from "./accounts.js";
import { answerApi } from "./api.js";
import { type Exchange, Memory, sendNotFound } from "./exchange.js";
import { type Faults, NO_FAULTS } from "./faults.js";
import { answerPage } from "./pages.js";
import { authenticate, issueDeviceCookie } from "./sessions.js";

/** The part of Metabase's HTTP contract that a visual check meets. */
export class Backend {
  readonly faults: Faults = { ...NO_FAULTS };
  readonly requests: LoggedRequest[] = [];
  readonly #devServer: DevServer;
  readonly #subPath: string;
  readonly #server = createServer((request, response) => {
    this.#answer(request, response).catch((error: Error) => response.destroy(error));
  });
  #memory = new Memory();
  #port = 0;

  constructor(devServer: DevServer, subPath = "") {
    this.#devServer = devServer;
    this.#subPath = subPath.replace(/^\/*/, "/").replace(/\/+$/, "");
    // A client on a busy machine can reuse a connection just as Node's default of 5 s closes it.
    this.#server.keepAliveTimeout = 120_000;
  }

  get url(): string {
    return `http://127.0.0.1:${this.#port}${this.#subPath}`;
  }

  /** The stored value, which is null when unset: the API cannot tell that from "auto". */
  colorScheme(userId = ADMIN.id): string | null {
    return this.#memory.colorSchemes.get(userId) ?? null;
  }

  setColorScheme(value: string | null, userId = ADMIN.id): void {
    if (value === null) this.#memory.colorSchemes.delete(userId);
    else this.#memory.colorSchemes.set(userId, value);
  }

  /** The stored values themselves, which a spec may change. */
  rememberedFilters(dashboardId: number, userId = ADMIN.id): FilterValues {
    return this.#memory.filtersOf(userId, dashboardId);
  }

  /** After a `stop`, it comes back on the same port with its sessions and settings. */
  async start(): Promise<void> {
    if (this.#server.listening) return;
    await once(this.#server.listen(this.#port, "127.0.0.1"), "listening");
    this.#port = (this.#server.address() as AddressInfo).port;
  }

  async stop(): Promise<void> {
    if (!this.#server.listening) return;
    const closed = once(this.#server.close(), "close");
    this.#server.closeAllConnections();
    await closed;
  }

  reset(): void {
    Object.assign(this.faults, NO_FAULTS);
    this.requests.length = 0;
    this.#memory = new Memory();
  }

  async #answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method = "", url = "/", headers } = request;
    this.requests.push({ method, path: url, headers });
    const { pathname, searchParams } = new URL(`http://127.0.0.1${url}`);
    const exchange: Exchange = {
      request,
      response,
      path: pathname.slice(this.#subPath.length),
      query: searchParams,
      user: authenticate(request, this.#memory),
      memory: this.#memory,
      faults: this.faults,
    };
    if (!`${pathname}/`.startsWith(`${this.#subPath}/`)) return sendNotFound(exchange);
    response.setHeader("Cache-Control", "max-age=0, no-cache, must-revalidate, proxy-revalidate");
    issueDeviceCookie(exchange);
    await (exchange.path.startsWith("/api/")
      ? answerApi(exchange)
      : answerPage(exchange, this.#devServer, this.#subPath));
  }
}
