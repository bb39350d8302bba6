import { parseJson } from "../common/json.js";
import type { TabRequest } from "../capture/gateway.js";

/** Next posts here to look up the source lines of a warning. */
const KNOWN_QUERIES = ["/__nextjs_original-stack-frames"];

/**
 * What is known not to write in any app: the safe methods, and GraphQL queries.
 * @param queries The paths that the user says are queries although they are posted to. A `*` stands for any text.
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
