import { jsonOf, type Reply } from "../../common/http.js";
import { printable } from "../../common/text.js";
import { problemOf } from "../../common/user-error.js";
import { type ApiRequest, isOptional, isQuery, onlyReads } from "./endpoints.js";
import { pathnameOf } from "./routes.js";

const LONGEST_QUOTE = 300;

const keyOf = ({ method, path, body }: ApiRequest) => `${method} ${path} ${body ?? ""}`;
// The query is left out, since it can hold a filter's values.
const nameOf = ({ method, path }: ApiRequest) => `${method} ${pathnameOf(path)}`;

/** Collects the failed requests that left a page without its data. Metabase often shows no sign of them. */
export class RequestFailures {
  readonly #sentences = new Map<string, string>();

  get first(): string | undefined {
    return this.#sentences.values().next().value;
  }

  forget(): void {
    this.#sentences.clear();
  }

  /** A successful reply cancels an earlier failure of the same request. */
  answered(request: ApiRequest, reply: Reply): void {
    const failure = failureOf(request, reply);
    if (failure) this.#sentences.set(keyOf(request), failure);
    else this.#sentences.delete(keyOf(request));
  }

  unanswered(request: ApiRequest, error: unknown): void {
    if (isOptional(request)) return;
    this.#sentences.set(keyOf(request), `${nameOf(request)} failed. ${problemOf(error)}`);
  }
}

function failureOf(request: ApiRequest, reply: Reply): string | undefined {
  if (isQuery(request)) {
    if (!hasQueryFailed(reply)) return undefined;
    return `The query ${pathnameOf(request.path)} failed: ${reasonIn(reply) ?? `status ${reply.status}`}`;
  }
  // A 4xx is how Metabase says that a feature is not licensed, not permitted or not set up, and pages expect that.
  if (reply.status < 500 || !onlyReads(request) || isOptional(request)) return undefined;
  const reason = reasonIn(reply);
  return `${nameOf(request)} failed with status ${reply.status}${reason ? `: ${reason}` : "."}`;
}

/** An early failure has an error status. An older Metabase answers 202 and says so in the body. */
function hasQueryFailed(reply: Reply): boolean {
  return reply.status >= 400 || (reply.body.includes('"failed"') && Object(jsonOf(reply)).status === "failed");
}

function reasonIn(reply: Reply): string | undefined {
  const { error, message }: Record<string, unknown> = Object(jsonOf(reply));
  const said = [error, message].find((text) => typeof text === "string");
  return said && printable(said.slice(0, LONGEST_QUOTE));
}
