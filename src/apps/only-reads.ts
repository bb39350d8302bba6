import { parseJson } from "../common/json.js";
import type { TabRequest } from "../capture/gateway.js";

/** Next posts here to look up the source lines of a warning. */
const KNOWN_QUERIES = ["/__nextjs_original-stack-frames"];

/**
 * Whether a request cannot write in any app: it uses a safe method, or is a GraphQL query.
 * @param queries Paths that the user has declared read-only although they take a POST. A `*` matches any text.
 */
export function onlyReads({ url, method, body }: Omit<TabRequest, "headers">, queries: readonly string[]): boolean {
  if (["GET", "HEAD", "OPTIONS"].includes(method)) return true;
  if (method !== "POST") return false;
  const { pathname } = new URL(url);
  const matches = (pattern: string) =>
    new RegExp(`^${pattern.replace(/[^\w*]/g, "\\$&").replaceAll("*", ".*")}$`).test(pathname);
  const operations: unknown[] = [parseJson(String(body))].flat();
  return [...KNOWN_QUERIES, ...queries].some(matches) || (operations.length > 0 && operations.every(isGraphQlQuery));
}

function isGraphQlQuery(operation: unknown): boolean {
  const { query } = Object(operation) as { query?: unknown };
  return typeof query === "string" && /^\s*(query\b[^]*\{|fragment\b|\{)/.test(query) && !/\bmutation\b/.test(query);
}
