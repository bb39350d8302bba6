import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { deserialize, serialize } from "node:v8";
import type { Reply } from "../../common/http.js";

/** The successful API replies of a run, on disk. */
export class ReplyStore {
  /** Requests that are still open. Both sides ask at the same moment, and must share one answer. */
  readonly #underWay = new Map<string, Promise<Reply>>();

  constructor(private readonly dir: string) {}

  /** The stored reply, or else the server's, which is then stored. */
  get(key: string, askServer: () => Promise<Reply>): Promise<Reply> {
    const shared = this.#underWay.get(key);
    // The load that sent the request may close before the answer comes. Then ask again.
    if (shared) return shared.catch(() => this.get(key, askServer));
    const reply = readFile(join(this.dir, key))
      .then(
        (stored) => deserialize(stored) as Reply,
        () => this.renew(key, askServer),
      )
      .finally(() => this.#underWay.delete(key));
    this.#underWay.set(key, reply);
    return reply;
  }

  async renew(key: string, askServer: () => Promise<Reply>): Promise<Reply> {
    const reply = await askServer();
    if (reply.status < 300) {
      const file = join(this.dir, key);
      await mkdir(dirname(file), { recursive: true });
      await writeFile(file, serialize(reply));
    }
    return reply;
  }
}
