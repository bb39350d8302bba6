import type { IncomingMessage, ServerResponse } from "node:http";
import { json } from "node:stream/consumers";
import type { FilterValues, User } from "../app/src/api/types.js";
import type { Faults } from "./faults.js";

/** All that the backend remembers. Maps about users are keyed by user id. */
export class Memory {
  readonly sessions = new Map<string, User>();
  readonly failedSignIns = new Map<string, number>();
  readonly colorSchemes = new Map<number, string>();
  readonly recentDashboards = new Map<number, number[]>();
  /** By user id and dashboard id. */
  readonly #filters = new Map<string, FilterValues>();
  readonly createdAt = new Date();
  queriesRun = 0;

  /** The values that the user last ran the dashboard with. Changing the result changes what is remembered. */
  filtersOf(userId: number, dashboardId: number): FilterValues {
    const key = `${userId} ${dashboardId}`;
    const values = this.#filters.get(key) ?? {};
    this.#filters.set(key, values);
    return values;
  }
}

/** One request, with what is needed to answer it. */
export interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  /** Less the sub-path. */
  path: string;
  query: URLSearchParams;
  user: User | undefined;
  memory: Memory;
  faults: Faults;
}

export type SignedInExchange = Exchange & { user: User };

export function sendJson({ response }: Exchange, status: number, body: unknown): void {
  response.writeHead(status, { "Content-Type": "application/json; charset=utf-8" }).end(JSON.stringify(body));
}

export function sendText({ response }: Exchange, status: number, text: string): void {
  response.writeHead(status, { "Content-Type": "text/plain" }).end(text);
}

export function sendNoContent({ response }: Exchange): void {
  response.writeHead(204).end();
}

export const sendNotFound = (exchange: Exchange) => sendText(exchange, 404, "Not found.");
export const sendForbidden = (exchange: Exchange) => sendText(exchange, 403, "You don't have permissions to do that.");

/** Empty unless the request carries a JSON object and says so. */
export async function readBody({ request }: Exchange): Promise<Record<string, unknown>> {
  if (!request.headers["content-type"]?.startsWith("application/json")) return {};
  return { ...((await json(request).catch(() => null)) as object | null) };
}

export function cookieOf(request: IncomingMessage, name: string): string | undefined {
  const pairs = request.headers.cookie?.split(/;\s*/) ?? [];
  return pairs.find((pair) => pair.startsWith(`${name}=`))?.slice(name.length + 1);
}
