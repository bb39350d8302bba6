import { CARDS, COLLECTIONS, DASHBOARDS } from "./content.js";
import { type Exchange, sendJson, sendNotFound } from "./exchange.js";

const ITEMS = Object.entries({ collection: COLLECTIONS, dashboard: DASHBOARDS, card: CARDS })
  .flatMap(([model, items]) => items.map(({ id, name, collection_id }) => ({ id, name, model, collection_id })))
  .sort((a, b) => a.name.localeCompare(b.name, "en"));

export function listCollection(exchange: Exchange, id: string): void {
  const { query } = exchange;
  const parent = id === "root" ? null : Number(id);
  if (parent !== null && !COLLECTIONS.some((collection) => collection.id === parent)) return sendNotFound(exchange);

  const wanted = query.getAll("models");
  const items = ITEMS.filter(
    (item) => item.collection_id === parent && (wanted.length === 0 || wanted.includes(item.model)),
  );
  const paged = query.has("limit") || query.has("offset");
  const limit = paged ? Number(query.get("limit") ?? 50) : null;
  const offset = paged ? Number(query.get("offset") ?? 0) : null;
  const data = items.slice(offset ?? 0).slice(0, limit ?? undefined);
  const models = [...new Set(items.map((item) => item.model))];
  sendJson(exchange, 200, { data, total: data.length > 0 ? items.length : null, limit, offset, models });
}

export function search(exchange: Exchange): void {
  const { query } = exchange;
  const found = ITEMS.filter(({ model }) => query.getAll("models").includes(model)).sort((a, b) => a.id - b.id);
  sendJson(exchange, 200, { data: found.slice(0, Number(query.get("limit") ?? found.length)), total: found.length });
}
