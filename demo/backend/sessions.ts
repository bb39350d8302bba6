import { randomUUID } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { User } from "../app/src/api/types.js";
import { ADMIN, ANALYST, API_KEY, API_KEY_USER, userOf } from "./accounts.js";
import { cookieOf, type Exchange, type Memory, readBody, sendJson, sendNoContent, sendNotFound } from "./exchange.js";

const FAILURES_ALLOWED = 10;

/** As in Metabase, a stale cookie hides a good header. */
function sessionOf(request: IncomingMessage): string {
  return cookieOf(request, "metabase.SESSION") ?? String(request.headers["x-metabase-session"]);
}

export function authenticate(request: IncomingMessage, memory: Memory): User | undefined {
  const keyUser = request.headers["x-api-key"] === API_KEY ? userOf(API_KEY_USER) : undefined;
  return memory.sessions.get(sessionOf(request)) ?? keyUser;
}

export async function signIn(exchange: Exchange): Promise<void> {
  const { memory, response } = exchange;
  const { username, password } = await readBody(exchange);
  if (typeof username !== "string" || typeof password !== "string") {
    return sendJson(exchange, 400, { errors: { username: "value must be a non-blank string." } });
  }
  const failures = memory.failedSignIns.get(username) ?? 0;
  if (failures >= FAILURES_ALLOWED) {
    return sendJson(exchange, 401, {
      errors: { username: "Too many attempts! You must wait 15 seconds before trying again." },
    });
  }
  const account = [ADMIN, ANALYST].find((known) => known.email === username && known.password === password);
  if (!account) {
    memory.failedSignIns.set(username, failures + 1);
    return sendJson(exchange, 401, { errors: { password: "did not match stored password" } });
  }
  const id = randomUUID();
  memory.sessions.set(id, userOf(account));
  response.appendHeader("Set-Cookie", [
    `metabase.SESSION=${id}; Path=/; HttpOnly; SameSite=Lax`,
    "metabase.TIMEOUT=alive; Path=/; SameSite=Lax",
  ]);
  sendJson(exchange, 200, { id });
}

export function signOut(exchange: Exchange): void {
  if (!exchange.memory.sessions.delete(sessionOf(exchange.request))) return sendNotFound(exchange);
  exchange.response.appendHeader("Set-Cookie", [
    "metabase.SESSION=; Path=/; Max-Age=0",
    "metabase.TIMEOUT=; Path=/; Max-Age=0",
  ]);
  sendNoContent(exchange);
}

export function issueDeviceCookie({ request, response }: Exchange): void {
  if (cookieOf(request, "metabase.DEVICE")) return;
  response.appendHeader("Set-Cookie", `metabase.DEVICE=${randomUUID()}; Path=/; HttpOnly; SameSite=Lax`);
}
