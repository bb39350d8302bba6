import type { Settings } from "../app/src/api/types.js";
import {
  type Exchange,
  readBody,
  sendForbidden,
  sendJson,
  sendNoContent,
  sendText,
  type SignedInExchange,
} from "./exchange.js";

export function publicSettings({ faults }: Exchange): Settings {
  return {
    "site-name": "Sample Shop",
    version: { tag: "vLOCAL_DEV" },
    "has-user-setup": !faults.needsSetup,
    "setup-token": faults.needsSetup ? "demo-setup-token" : null,
  };
}

export function userSettings(exchange: Exchange): Settings {
  const { user, memory, faults } = exchange;
  if (!user || faults.noColorSchemeSetting) return publicSettings(exchange);
  return { ...publicSettings(exchange), "color-scheme": memory.colorSchemes.get(user.id) ?? "auto" };
}

/** Answers GET and PUT of /api/setting/:name. */
export async function handleSetting(exchange: SignedInExchange, name: string): Promise<void> {
  const { request, response, user, memory, faults } = exchange;
  if (name !== "color-scheme" || faults.noColorSchemeSetting) {
    return user.is_superuser
      ? sendJson(exchange, 500, { message: `Unknown setting: :${name}` })
      : sendForbidden(exchange);
  }
  if (request.method === "GET") {
    const stored = memory.colorSchemes.get(user.id) ?? "auto";
    return stored === "auto" ? sendNoContent(exchange) : sendText(exchange, 200, stored);
  }
  const { value } = await readBody(exchange);
  if (value === undefined) return sendJson(exchange, 400, { errors: { value: "missing required key" } });
  if (value === null || value === "") memory.colorSchemes.delete(user.id);
  else memory.colorSchemes.set(user.id, String(value));
  response.appendHeader("Set-Cookie", `metabase.SETTINGS_LAST_UPDATED=${Date.now()}; Path=/; Max-Age=300`);
  sendNoContent(exchange);
}
