import type { Page, Request } from "@playwright/test";
import { within } from "../common/abort.js";
import { isOwnCode } from "../common/own-code.js";

const STREAM_TYPES = /^(text\/event-stream|application\/(x-)?ndjson|multipart\/x-mixed-replace)/;
const UNENDING_RESOURCES = ["eventsource", "websocket", "media", "ping"];
const CODE_RESOURCES = ["script", "stylesheet"];
const FILE_RESOURCES = [...CODE_RESOURCES, "image", "font"];
// A request that has been answered this often is a poll, and is no longer waited for.
const ANSWERS_OF_A_POLL = 3;

/** Knows which requests a page is waiting for. Playwright's `networkidle` waits for streams too, and sleeps. */
export class Requests {
  /** The addresses of the scripts and stylesheets, and of the images and fonts, that the page and its frames asked for. */
  readonly files = new Map<string, "code" | "asset">();
  /** The requests that are no longer waited for, as `pending` names them. */
  readonly longPolls = new Set<string>();
  /**
   * The main frame's scripts and stylesheets that failed to load. `isOutage` is set if one of the app's own servers is
   * at fault.
   */
  readonly failedCode = new Map<string, { isOutage: boolean; status: number | undefined }>();
  /** Rises with each request that is waited for. */
  started = 0;
  /** The open requests, each with the time at which it began. */
  readonly #open = new Map<Request, number>();
  readonly #answers = new Map<string, number>();
  #onIdle: (() => void) | undefined;

  constructor(page: Page) {
    const isCode = (request: Request) =>
      CODE_RESOURCES.includes(request.resourceType()) &&
      request.url().startsWith("http") &&
      request.frame() === page.mainFrame();

    const noteFailure = (request: Request, isServerFault: boolean, status?: number) => {
      if (!isCode(request) || this.failedCode.has(request.url())) return;
      this.failedCode.set(request.url(), { isOutage: isServerFault && isOwnCode(request.url(), page.url()), status });
    };

    page.on("request", (request) => {
      if (FILE_RESOURCES.includes(request.resourceType()) && request.url().startsWith("http")) {
        this.files.set(request.url(), CODE_RESOURCES.includes(request.resourceType()) ? "code" : "asset");
      }
      if (UNENDING_RESOURCES.includes(request.resourceType()) || request.url().startsWith("blob:")) return;
      if ((this.#answers.get(pollKey(request)) ?? 0) >= ANSWERS_OF_A_POLL || this.longPolls.has(nameOf(request)))
        return;
      this.started++;
      this.#open.set(request, performance.now());
    });
    page.on("response", (response) => {
      if (response.status() >= 400) noteFailure(response.request(), response.status() >= 500, response.status());
      if (STREAM_TYPES.test(response.headers()["content-type"] ?? "")) this.#end(response.request());
    });
    page.on("requestfinished", (request) => this.#end(request));
    page.on("requestfailed", (request) => {
      noteFailure(request, !/abort|cancel/i.test(request.failure()?.errorText ?? ""));
      this.#end(request);
    });
    page.on("framedetached", (frame) => {
      for (const request of this.#open.keys()) if (request.frame() === frame) this.#end(request);
    });
  }

  reset(): void {
    for (const collection of [this.files, this.longPolls, this.failedCode, this.#open, this.#answers])
      collection.clear();
  }

  pending(): string[] {
    return [...this.#open.keys()].map(nameOf);
  }

  /**
   * Treats a script's request that has been open this long as a long poll. It and its repeats are no longer waited for.
   */
  giveUpOnLongPolls(openMs: number): void {
    for (const [request, began] of this.#open) {
      if (performance.now() - began < openMs || !["fetch", "xhr"].includes(request.resourceType())) continue;
      this.longPolls.add(nameOf(request));
      this.#end(request);
    }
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

/** Without the query, which may hold a token. */
function nameOf(request: Request): string {
  return `${request.method()} ${request.url().split("?")[0]}`;
}

/** A timestamp or random number in the query only defeats caches. */
function pollKey(request: Request): string {
  return `${request.method()} ${request.url().replace(/(?<=[?=])(\d{13}|0\.\d{8,})/g, "")} ${request.postData() ?? ""}`;
}
