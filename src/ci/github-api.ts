import { fetch } from "undici";
import { z } from "zod";
import { proxyAgentFor } from "../common/proxy.js";
import { messageOf, UserError } from "../common/user-error.js";

const TIMEOUT_MS = 30_000;

const FIXES: Record<number, string> = {
  401: "Check GITHUB_TOKEN: it is wrong or has expired.",
  403: 'Give the job the permission "pull-requests: write".',
  404: "Check GITHUB_REPOSITORY and the number of the pull request, and that the token may read it.",
};

export class GitHubRefusal extends UserError {
  /** True if the token lacks permission. An exhausted rate limit has the same status, but does not set this. */
  readonly forbidden: boolean;

  constructor(request: string, status: number, reason: string) {
    const fix = /rate limit/i.test(reason) ? undefined : FIXES[status];
    super(`GitHub answered ${request} with ${status}: ${reason}`, fix ?? "Try again later.");
    this.forbidden = status === 403 && fix !== undefined;
  }
}

/** GitHub's REST API, as far as comments need it. */
export class GitHubApi {
  readonly #root: string;
  readonly #token: string;

  constructor(env: NodeJS.ProcessEnv) {
    this.#root = (env.GITHUB_API_URL || "https://api.github.com").replace(/\/+$/, "");
    this.#token = (env.GITHUB_TOKEN || env.GH_TOKEN || "").trim();
    // The HTTP client would refuse other characters too, but would quote the token.
    if (!/^[!-~]+$/.test(this.#token)) {
      throw new UserError(
        "GITHUB_TOKEN is not set, or is not a token.",
        "In a workflow, give the step the variable GITHUB_TOKEN: ${{ github.token }}.",
      );
    }
  }

  async request<Reply>(method: string, path: string, schema: z.ZodType<Reply>, body?: unknown): Promise<Reply> {
    return (await this.#send(method, path, schema, body)).reply;
  }

  /** Requests each page by its number. Following the reply's links could send the token to another host. */
  async *list<Item>(path: string, schema: z.ZodType<Item>): AsyncGenerator<Item> {
    for (let page = 1, more = true; more; page++) {
      const { reply, link } = await this.#send("GET", `${path}?per_page=100&page=${page}`, z.array(schema));
      yield* reply;
      more = reply.length > 0 && link.includes('rel="next"');
    }
  }

  async #send<Reply>(method: string, path: string, schema: z.ZodType<Reply>, body?: unknown) {
    const response = await fetch(this.#root + path, {
      method,
      headers: {
        accept: "application/vnd.github+json",
        authorization: `Bearer ${this.#token}`,
        "content-type": "application/json",
        "user-agent": "mb-visual-check",
        "x-github-api-version": "2022-11-28",
      },
      body: JSON.stringify(body),
      dispatcher: proxyAgentFor(this.#root),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    }).catch((error: unknown) => {
      const reason = messageOf(error instanceof Error && error.cause ? error.cause : error);
      throw new UserError(`Could not reach ${this.#root}: ${reason}.`, "Check GITHUB_API_URL, or try again later.");
    });

    const json = await response.json().catch(() => undefined);
    if (!response.ok) {
      const reason = z.object({ message: z.string() }).safeParse(json).data?.message ?? response.statusText;
      throw new GitHubRefusal(`${method} ${path}`, response.status, reason);
    }
    const parsed = schema.safeParse(json);
    if (!parsed.success) {
      throw new UserError(`The answer to ${method} ${this.#root}${path} is not GitHub's.`, "Check GITHUB_API_URL.");
    }
    return { reply: parsed.data, link: response.headers.get("link") ?? "" };
  }
}
