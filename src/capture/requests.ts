import type { Page, Request } from "@playwright/test";
import { within } from "../common/abort.js";
import { isOwnCode } from "../common/own-code.js";

const STREAM_TYPES = /^(text\/event-stream|application\/(x-)?ndjson|multipart\/x-mixed-replace)/;
const UNENDING_RESOURCES = ["eventsource", "websocket", "media", "ping"];
const CODE_RESOURCES = ["script", "stylesheet"];
// A request that has been answered this often is a poll, which may never leave a quiet moment.
const ANSWERS_OF_A_POLL = 3;

/** Knows which requests a page is waiting for. Playwright's `networkidle` waits for streams too, and sleeps. */
export class Requests {
  /** The scripts and stylesheets that the main frame asked for. */
  readonly code = new Set<string>();
  /** Those of them that did not arrive, and whether the fault lay with one of the app's own servers. */
  readonly failedCode = new Map<string, { isOutage: boolean }>();
  /** Rises with each request that is waited for. */
  started = 0;
  readonly #open = new Set<Request>();
  readonly #answers = new Map<string, number>();
  #onIdle: (() => void) | undefined;

  constructor(page: Page) {
    const isCode = (request: Request) =>
      CODE_RESOURCES.includes(request.resourceType()) &&
      request.url().startsWith("http") &&
      request.frame() === page.mainFrame();

    const noteFailure = (request: Request, isServerFault: boolean) => {
      if (!isCode(request) || this.failedCode.has(request.url())) return;
      this.failedCode.set(request.url(), { isOutage: isServerFault && isOwnCode(request.url(), page.url()) });
    };

    page.on("request", (request) => {
      if (isCode(request)) this.code.add(request.url());
      if (UNENDING_RESOURCES.includes(request.resourceType()) || request.url().startsWith("blob:")) return;
      if ((this.#answers.get(pollKey(request)) ?? 0) >= ANSWERS_OF_A_POLL) return;
      this.started++;
      this.#open.add(request);
    });
    page.on("response", (response) => {
      if (response.status() >= 400) noteFailure(response.request(), response.status() >= 500);
      if (STREAM_TYPES.test(response.headers()["content-type"] ?? "")) this.#end(response.request());
    });
    page.on("requestfinished", (request) => this.#end(request));
    page.on("requestfailed", (request) => {
      noteFailure(request, !/abort|cancel/i.test(request.failure()?.errorText ?? ""));
      this.#end(request);
    });
    page.on("framedetached", (frame) => {
      for (const request of this.#open) if (request.frame() === frame) this.#end(request);
    });
  }

  reset(): void {
    for (const collection of [this.code, this.failedCode, this.#open, this.#answers]) collection.clear();
  }

  /** Without the query, which may hold a token. */
  pending(): string[] {
    return [...this.#open].map((request) => `${request.method()} ${request.url().split("?")[0]}`);
  }

  async idle(mostMs: number): Promise<void> {
    if (this.#open.size > 0) await within(mostMs, new Promise<void>((resolve) => (this.#onIdle = resolve)));
  }

  #end(request: Request): void {
    if (!this.#open.delete(request)) return;
    const key = pollKey(request);
    this.#answers.set(key, (this.#answers.get(key) ?? 0) + 1);
    if (this.#open.size === 0) this.#onIdle?.();
  }
}

/** A timestamp or random number in the query only defeats caches. */
function pollKey(request: Request): string {
  return `${request.method()} ${request.url().replace(/(?<=[?=])(\d{13}|0\.\d{8,})/g, "")} ${request.postData() ?? ""}`;
}
