import type { Dashboard, RecentItem } from "../app/src/api/types.js";
import { CARDS, DASHBOARDS, FORBIDDEN_DASHBOARD, PUBLIC_UUID } from "./content.js";
import { type Exchange, sendForbidden, sendJson, sendNotFound, type SignedInExchange } from "./exchange.js";

const RECENTS_KEPT = 6;

const lastEdit = ({ memory }: Exchange) => ({ "last-edit-info": { timestamp: memory.createdAt.toISOString() } });

export function viewDashboard(exchange: SignedInExchange, id: string): void {
  const { memory, user } = exchange;
  if (Number(id) === FORBIDDEN_DASHBOARD) return sendForbidden(exchange);
  const dashboard = DASHBOARDS.find((known) => known.id === Number(id));
  if (!dashboard) return sendNotFound(exchange);
  const recents = new Set([dashboard.id, ...(memory.recentDashboards.get(user.id) ?? [])]);
  memory.recentDashboards.set(user.id, [...recents].slice(0, RECENTS_KEPT));
  const last_used_param_values = memory.filtersOf(user.id, dashboard.id);
  sendJson(exchange, 200, { ...dashboard, ...lastEdit(exchange), last_used_param_values } satisfies Dashboard);
}

export function viewPublicDashboard(exchange: Exchange, uuid: string): void {
  if (uuid === PUBLIC_UUID) sendJson(exchange, 200, DASHBOARDS[0]);
  else sendNotFound(exchange);
}

export function viewCard(exchange: Exchange, id: string): void {
  const stored = CARDS.find((card) => card.id === Number(id));
  if (!stored) return sendNotFound(exchange);
  const { columns: _columns, rows: _rows, ...card } = stored;
  sendJson(exchange, 200, { ...card, ...lastEdit(exchange) });
}

export function listRecents(exchange: SignedInExchange): void {
  const recents = (exchange.memory.recentDashboards.get(exchange.user.id) ?? [])
    .flatMap((id) => DASHBOARDS.filter((dashboard) => dashboard.id === id))
    .map(({ id, name }): RecentItem => ({ id, name, model: "dashboard" }));
  sendJson(exchange, 200, { recents });
}
