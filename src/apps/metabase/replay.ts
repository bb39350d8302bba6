import { digestOf } from "../../common/digest.js";
import type { Reply } from "../../common/http.js";
import type { ReplyStore } from "./reply-store.js";
import { isQuery } from "./routes.js";

/** Which API replies both sides share: all that only read, or just those that viewing a page changes. */
export type ReplayScope = "all" | "recents";

// These carry the theme, which has to change between shots.
const ALWAYS_LIVE = /^\/api\/(session|setting|health)\b/;
const RECENTS = /^\/api\/activity\/(recents|recent_views|popular_items|most_recently_viewed)/;
// A page that asks the same thing this often before it has settled is waiting for the answer to change.
const ASKINGS_OF_A_WAIT = 3;

export interface ApiRequest {
  method: string;
  /** From `/api` on, with the query. */
  path: string;
  body: Buffer | undefined;
}

/**
 * Gives every load of a page the API replies that its first load got, since viewing a page changes recents and data
 * moves between the sides. The whole request is the key, so code that asks for something else gets a live answer.
 */
export class Replay {
  #hasSettled = false;
  #hasWritten = false;
  readonly #askings = new Map<string, number>();
  readonly #replies = new Map<string, Promise<Reply>>();

  /** @param page The same for every load that should see the same data. */
  constructor(
    private readonly store: ReplyStore,
    private readonly page: string,
    private readonly scope: ReplayScope,
  ) {}

  settled(): void {
    this.#hasSettled = true;
  }

  answer(request: ApiRequest, askServer: () => Promise<Reply>): Promise<Reply> {
    const { method, path, body } = request;
    const onlyReads = method === "GET" || isQuery(request);
    // What a scenario has changed must show, so the stored replies no longer hold.
    if (!onlyReads && this.#hasSettled) this.#hasWritten = true;
    const isInScope = this.scope === "all" ? !ALWAYS_LIVE.test(path) : RECENTS.test(path);
    if (!onlyReads || this.#hasWritten || !isInScope) return askServer();

    const key = digestOf(
      `${this.page} ${method} ${path} ${body ?? ""}`.replace(/(dashboard_load_id"?[=:]"?)[\w-]+/g, "$1"),
    );
    const askings = (this.#askings.get(key) ?? 0) + 1;
    this.#askings.set(key, askings);
    const isWaiting = !this.#hasSettled && askings > ASKINGS_OF_A_WAIT;
    const reply = isWaiting
      ? this.store.renew(key, askServer)
      : (this.#replies.get(key) ?? this.store.get(key, askServer));
    this.#replies.set(key, reply);
    return reply;
  }
}
