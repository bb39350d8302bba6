import { randomInt } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Dataset, Filter, MetricQuery, Row } from "../app/src/api/types.js";
import { CARDS, FAULTY_CARD } from "./content.js";
import { type Exchange, readBody, sendJson, sendNotFound, type SignedInExchange } from "./exchange.js";

const FAILURE: Dataset = { status: "failed", error: 'Table "ORDERS" not found' };

/** Like Metabase, it remembers the filters before it runs anything, and an empty one erases the value. */
export async function runDashboardQuery(exchange: SignedInExchange, cardId: string): Promise<void> {
  const { memory, user, path } = exchange;
  const remembered = memory.filtersOf(user.id, Number(path.split("/")[3]));
  const { parameters = [] } = (await readBody(exchange)) as { parameters?: Filter[] };
  for (const { id, value } of parameters) {
    if (value === null) delete remembered[id];
    else remembered[id] = value;
  }
  await runQuery(exchange, cardId);
}

/** The reply names its column by the id that the browser gave the metric's clause. */
export async function runMetricQuery(exchange: Exchange): Promise<void> {
  const { memory, faults } = exchange;
  const { expression } = (await readBody(exchange)) as Partial<MetricQuery>;
  if (!expression) return sendJson(exchange, 400, { errors: { expression: "missing required key" } });
  const total = 2498 + (faults.movingData ? ++memory.queriesRun : 0);
  const cols = [{ display_name: "Orders", "lib/source-uuid": expression[1]["lib/uuid"] }];
  const dataset: Dataset = { status: "completed", running_time: 1, data: { cols, rows: [["Total", total]] } };
  sendJson(exchange, 202, dataset);
}

export async function runQuery(exchange: Exchange, cardId: string): Promise<void> {
  const { response, memory, faults } = exchange;
  const card = CARDS.find(({ id }) => id === Number(cardId));
  if (!card) return sendNotFound(exchange);
  const failure = card.id === FAULTY_CARD && faults.failingCard;
  if (failure === "500") return sendJson(exchange, 500, FAILURE);

  // The headers go first and the rows later, as Metabase streams them.
  response.writeHead(202, { "Content-Type": "application/json; charset=utf-8" }).flushHeaders();
  if (card.id === FAULTY_CARD && faults.hangingCard) return;
  const running_time = randomInt(20, 150);
  await sleep(running_time);
  if (failure === "aborted") return void response.destroy();

  const drift = faults.movingData ? ++memory.queriesRun : 0;
  const rows = card.rows.map(([label, value, ...rest], index): Row => [label, value + drift * (index + 1), ...rest]);
  const cols = card.columns.map((display_name) => ({ display_name }));
  const dataset: Dataset = failure ? FAILURE : { status: "completed", running_time, data: { cols, rows } };
  response.end(JSON.stringify(dataset));
}
