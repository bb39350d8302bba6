import { randomInt } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Dataset, Row } from "../app/src/api/types.js";
import { CARDS, FAULTY_CARD } from "./content.js";
import { type Exchange, sendJson, sendNotFound } from "./exchange.js";

const FAILURE: Dataset = { status: "failed", error: 'Table "ORDERS" not found' };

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
