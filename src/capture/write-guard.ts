// Blocks writes, so that the runner can click around in an unknown app without changing anything.
import type { BrowserContext, Page, Request, Route } from "@playwright/test";
import { isAction } from "../common/actions.js";
import type { AppDriver } from "./app-driver.js";
import { stopSending } from "./in-page/stop-sending.js";

export class WriteGuard {
  /** The requests that were stopped, such as `DELETE /api/card/1`. */
  readonly stopped = new Set<string>();
  /** While this is set, links, forms and downloads cannot navigate away from the document. */
  isPinned = false;

  private constructor(
    private readonly page: Page,
    private readonly app: Pick<AppDriver, "url" | "onlyReads">,
  ) {}

  /** Call it after any other routing is set up, since Playwright asks the latest route first. */
  static async attach(context: BrowserContext, page: Page, app: AppDriver): Promise<WriteGuard> {
    const guard = new WriteGuard(page, app);
    // The page can go away at any moment, and its requests with it.
    await Promise.all([
      context.addInitScript(stopSending),
      context.route("**", (route) => guard.#decide(route).catch(() => {})),
    ]);
    context.on("page", (popup) => void (popup === page || popup.close().catch(() => {})));
    return guard;
  }

  async #decide(route: Route): Promise<void> {
    const request = route.request();
    const [url, method] = [request.url(), request.method()];
    const isCode = ["script", "stylesheet"].includes(request.resourceType());
    const mayWrite =
      !this.app.onlyReads({ url, method, body: request.postDataBuffer() ?? undefined }) || (!isCode && isAction(url));
    // The query is left out, since it can hold a token.
    if (mayWrite) this.stopped.add(`${method} ${new URL(url).pathname}`);
    const frame = frameOf(request);
    if (request.isNavigationRequest() && !frame?.parentFrame()) {
      const leaves =
        frame !== this.page.mainFrame() || this.isPinned || new URL(url).origin !== new URL(this.app.url).origin;
      // An empty answer keeps the current document. Aborting the request would show an error page.
      if (leaves || mayWrite) return route.fulfill({ status: 204 });
    }
    return mayWrite ? route.abort("blockedbyclient") : route.fallback();
  }
}

/** The first request of a new window has no frame yet. */
function frameOf(request: Request) {
  try {
    return request.frame();
  } catch {
    return undefined;
  }
}
