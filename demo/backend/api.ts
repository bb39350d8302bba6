import { listCollection, search } from "./collections.js";
import { listRecents, viewCard, viewDashboard, viewPublicDashboard } from "./dashboards.js";
import { type Exchange, sendJson, sendText, type SignedInExchange } from "./exchange.js";
import { runDashboardQuery, runMetricQuery, runQuery } from "./queries.js";
import { signIn, signOut } from "./sessions.js";
import { handleSetting, userSettings } from "./settings.js";

type Handler<Kind> = (exchange: Kind, captured: string) => void | Promise<void>;

function signedIn(handler: Handler<SignedInExchange>): Handler<Exchange> {
  return ({ user, ...exchange }, captured) =>
    user ? handler({ ...exchange, user }, captured) : sendText({ ...exchange, user }, 401, "Unauthenticated");
}

const ROUTES: [RegExp, Handler<Exchange>][] = [
  [/^GET \/api\/health$/, (exchange) => sendJson(exchange, 200, { status: "ok" })],
  [/^POST \/api\/session$/, signIn],
  [/^DELETE \/api\/session$/, signOut],
  [/^GET \/api\/session\/properties$/, (exchange) => sendJson(exchange, 200, userSettings(exchange))],
  [/^GET \/api\/public\/dashboard\/([^/]+)$/, viewPublicDashboard],
  [/^GET \/api\/public\/dashboard\/[^/]+\/dashcard\/\d+\/card\/(\d+)$/, runQuery],
  [/^GET \/api\/user\/current$/, signedIn((exchange) => sendJson(exchange, 200, exchange.user))],
  [/^(?:GET|PUT) \/api\/setting\/([^/]+)$/, signedIn(handleSetting)],
  [/^GET \/api\/activity\/recents$/, signedIn(listRecents)],
  [/^GET \/api\/collection\/(root|\d+)\/items$/, signedIn(listCollection)],
  [/^GET \/api\/search$/, signedIn(search)],
  [/^DELETE \/api\/dashboard\/\d+$/, signedIn((exchange) => sendJson(exchange, 200, {}))],
  [/^GET \/api\/dashboard\/(\d+)$/, signedIn(viewDashboard)],
  [/^GET \/api\/card\/(\d+)$/, signedIn(viewCard)],
  [/^GET \/api\/timeline$/, signedIn((exchange) => sendJson(exchange, 200, [{ name: "Product launches" }]))],
  [/^POST \/api\/card\/(\d+)\/query$/, signedIn(runQuery)],
  [/^POST \/api\/dashboard\/\d+\/dashcard\/\d+\/card\/(\d+)\/query$/, signedIn(runDashboardQuery)],
  [/^POST \/api\/metric\/dataset$/, signedIn(runMetricQuery)],
];

export async function answerApi(exchange: Exchange): Promise<void> {
  const { request, path, faults } = exchange;
  if (faults.starting) {
    return path === "/api/health"
      ? sendJson(exchange, 503, { status: "initializing", progress: 0.6 })
      : sendText(exchange, 503, "Metabase is still initializing. Please sit tight...");
  }
  if (path === faults.failingPath) return sendJson(exchange, 500, { message: "The connection pool is closed" });
  for (const [pattern, handler] of ROUTES) {
    const match = pattern.exec(`${request.method} ${path}`);
    if (match) return handler(exchange, match[1] ?? "");
  }
  sendText(exchange, 404, "API endpoint does not exist.");
}
