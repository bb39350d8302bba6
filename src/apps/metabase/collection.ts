import { z } from "zod";
import { UserError } from "../../common/user-error.js";
import { MAX_PAGES } from "../../config/limits.js";
import type { Client } from "./client.js";

const PAGE_SIZE = 50;
const ROUTES = { dashboard: "dashboard", card: "question", dataset: "model" } as const;
const MODELS = [...Object.keys(ROUTES), "collection"].map((model) => `models=${model}`).join("&");

const itemsSchema = z.object({
  data: z.array(z.object({ id: z.number(), model: z.string() })),
  total: z.number().nullish(),
});
const dashboardSchema = z.object({ tabs: z.array(z.object({ id: z.number() })).nullish() });

/** Every dashboard (each of its tabs), question and model in a collection and in those below it. */
export async function listCollection(client: Client, id: string, signal: AbortSignal): Promise<string[]> {
  const paths: string[] = [];
  const collections = new Set([id]);
  for (const collection of collections) {
    for await (const { id: item, model } of itemsOf(client, collection, signal)) {
      if (model === "collection") collections.add(String(item));
      else if (model === "dashboard") paths.push(...(await tabsOf(client, item, signal)));
      else if (model === "card" || model === "dataset") paths.push(`/${ROUTES[model]}/${item}`);
      // The caller refuses a list this long, so there is no need to find the rest.
      if (paths.length > MAX_PAGES) return paths;
    }
  }
  return paths;
}

async function* itemsOf(client: Client, collection: string, signal: AbortSignal) {
  for (let offset = 0; ;) {
    const path = `/api/collection/${encodeURIComponent(collection)}/items?${MODELS}&limit=${PAGE_SIZE}&offset=${offset}`;
    const reply = await client.call(path, { signal });
    if (reply.status === 404 || reply.status === 403) {
      throw new UserError(
        `${client.url} has no collection ${collection} that this user may see.`,
        "Give --collection the number in the collection's address, or root.",
      );
    }
    const { data, total } = client.parse(path, reply, itemsSchema);
    yield* data;
    offset += data.length;
    if (data.length === 0 || offset >= (total ?? 0)) return;
  }
}

async function tabsOf(client: Client, id: number, signal: AbortSignal): Promise<string[]> {
  const { tabs } = await client.get(`/api/dashboard/${id}`, dashboardSchema, signal);
  return tabs && tabs.length > 1 ? tabs.map((tab) => `/dashboard/${id}?tab=${tab.id}`) : [`/dashboard/${id}`];
}
