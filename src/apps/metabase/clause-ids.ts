import type { Reply } from "../../common/http.js";

/** As JSON, as JSON within a JSON string, or encoded in an address. */
const CLAUSE_ID = /lib(?:\/|%2F)uuid(?:\\*"|%22)(?::|%3A)(?:\\*"|%22)([\da-f-]{36})/gi;
const UUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/gi;

/**
 * Handles the random `lib/uuid` that the browser gives each clause of a query. Other clauses and the reply's columns
 * refer to these ids, so they are replaced by numbers, not dropped. Any other UUID, such as a filter's value, is kept.
 */
export class ClauseIds {
  readonly #numbers = new Map<string, string>();
  readonly #ids = new Map<string, string>();

  constructor(request: string) {
    for (const [, id = ""] of request.matchAll(CLAUSE_ID)) {
      if (this.#numbers.has(id)) continue;
      const number = `c1a05e1d-0000-0000-0000-${String(this.#numbers.size).padStart(12, "0")}`;
      this.#numbers.set(id, number);
      this.#ids.set(number, id);
    }
  }

  /** Replaces the ids by numbers, so that two requests that differ only in their ids become equal. */
  numberRequest(request: string): string {
    return swap(request, this.#numbers);
  }

  /** Replaces the ids in a reply by their numbers, so that it can be replayed to any load. */
  numberReply(reply: Reply): Reply {
    return swapInReply(reply, this.#numbers);
  }

  /** Puts this request's own ids back into a numbered reply. */
  restoreReply(reply: Reply): Reply {
    return swapInReply(reply, this.#ids);
  }
}

function swap(text: string, swaps: Map<string, string>): string {
  return text.replace(UUID, (uuid) => swaps.get(uuid) ?? uuid);
}

function swapInReply(reply: Reply, swaps: Map<string, string>): Reply {
  if (swaps.size === 0) return reply;
  // Latin-1 keeps every byte, so a map's tile comes through whole.
  return { ...reply, body: Buffer.from(swap(reply.body.toString("latin1"), swaps), "latin1") };
}
