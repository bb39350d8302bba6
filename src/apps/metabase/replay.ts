import { digestOf } from "../../common/digest.js";
import type { Reply } from "../../common/http.js";
import { ClauseIds } from "./clause-ids.js";
import { type ApiRequest, changesData, onlyReads } from "./endpoints.js";
import type { ReplyStore } from "./reply-store.js";

/** Which API replies both sides share: every read, or only the reads that differ from one load to the next. */
export type ReplayScope = "all" | "recents";

// These carry the theme, which has to change between shots.
const ALWAYS_LIVE = /^\/api\/(session|setting|health)\b/;
const RECENTS = /^\/api\/activity\/(recents|recent_views|popular_items|most_recently_viewed)/;
// The server draws these at random.
const SUGGESTIONS = /^\/api\/(ee\/)?metabot[^?]*\/prompt-suggestions\b/;
// A page that repeats a request this often before settling is polling, and must get live answers.
const ASKINGS_OF_A_WAIT = 3;

/**
 * Gives every load of a page the API replies that its first load got, since viewing a page changes recents and data
 * moves between the sides. The whole request is the key, so code that asks for something else gets a live answer.
 */
export class Replay {
  #hasSettled = false;
  #hasWritten = false;
  readonly #askings = new Map<string, number>();
  readonly #replies = new Map<string, Promise<Reply>>();

  /** @param page A key that is equal for all loads that should see the same data. */
  constructor(
    private readonly store: ReplyStore,
    private readonly page: string,
    private readonly scope: ReplayScope,
  ) {}

  settled(): void {
    this.#hasSettled = true;
  }

  async answer(request: ApiRequest, askServer: () => Promise<Reply>): Promise<Reply> {
    const { method, path, body } = request;
    // A scenario has changed data, so the stored replies are out of date.
    if (this.#hasSettled && changesData(request)) this.#hasWritten = true;
    const isInScope = this.scope === "all" ? !ALWAYS_LIVE.test(path) : RECENTS.test(path) || SUGGESTIONS.test(path);
    if (!onlyReads(request) || this.#hasWritten || !isInScope) return askServer();

    const asked = `${method} ${path} ${body ?? ""}`.replace(/(dashboard_load_id"?[=:]"?)[\w-]+/g, "$1");
    const ids = new ClauseIds(asked);
    const key = digestOf(`${this.page} ${ids.numberRequest(asked)}`);
    return ids.restoreReply(await this.#shared(key, async () => ids.numberReply(await askServer())));
  }

  async #shared(key: string, askServer: () => Promise<Reply>): Promise<Reply> {
    const askings = (this.#askings.get(key) ?? 0) + 1;
    this.#askings.set(key, askings);
    const isWaiting = !this.#hasSettled && askings > ASKINGS_OF_A_WAIT;
    const coming = isWaiting
      ? this.store.renew(key, askServer)
      : (this.#replies.get(key) ?? this.store.get(key, askServer));
    this.#replies.set(key, coming);
    let reply: Reply | undefined;
    try {
      return (reply = await coming);
    } finally {
      // A page that tries again after a failure has to reach the server.
      if (!reply || reply.status >= 500) this.#replies.delete(key);
    }
  }
}
