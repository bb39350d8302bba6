// The pages of a Metabase that may show a change: its content by kind, and its routes filled with real ids.
import { z } from "zod";
import { distinct, groupBy } from "../../common/grouping.js";
import type { Candidate } from "../../model/search.js";
import type { Client } from "./client.js";

/** One real id for each kind of thing that a route's parameter can stand for. */
export type Ids = Partial<Record<keyof typeof NAMED_BY, number | string>>;

/** Tells which kind of id a route's parameter takes, from its name and the path segment before it. */
const NAMED_BY = {
  database: /^\S* (db|database)(id|slug)?$|^databases? (id|slug)$/i,
  table: /^\S* table(id)?$/i,
  dashboard: /^dashboard (id|slug)$/,
  card: /^question (id|slug)$/,
  dataset: /^model (id|slug)$/,
  metric: /^metric (id|slug|cardId)$/,
  collection: /^collection (id|slug)$/,
  user: /^\S* userId$/,
  group: /^\S* groupId$/,
};
const SEARCHED = ["dashboard", "card", "dataset", "metric", "collection", "table"] as const;
const ROUTE_OF_CARD = { card: "question", dataset: "model", metric: "metric" };
/** The routes to try if the front end's router cannot be read. */
const WELL_KNOWN = [
  "/collection/root",
  "/search?q=a",
  "/browse/databases",
  "/browse/models",
  "/account/profile",
  "/admin/settings/general",
  "/admin/people",
  "/auth/login",
];
/** These sign in or out, need a token, or only show an error. */
const NO_PAGE = /^\/(auth\/(?!login$|forgot_password$)|setup|unauthorized|unsubscribe|embed|public)|\*/;
const MOST_SEARCHED = 100;
/** Metabase records every dashboard that we fetch as recently viewed, so we fetch few. */
const MOST_DASHBOARDS = 20;

const searchSchema = z.object({ data: z.array(z.object({ id: z.number(), display: z.string().nullish() })) });
const dashboardSchema = z.object({
  id: z.number(),
  parameters: z.array(z.unknown()).nullish(),
  dashcards: z.array(
    z.object({ dashboard_tab_id: z.number().nullish(), card: z.object({ display: z.string().nullish() }).nullish() }),
  ),
});

export async function listContent(client: Client, signal: AbortSignal): Promise<{ candidates: Candidate[]; ids: Ids }> {
  // A request may fail because of the user's permissions or Metabase's version. That only costs us a candidate.
  const read = <T>(path: string, schema: z.ZodType<T>) =>
    client.get(path, schema, signal).catch(() => void signal.throwIfAborted());
  const search = async (model: string) =>
    (await read(`/api/search?models=${model}&limit=${MOST_SEARCHED}`, searchSchema))?.data ?? [];
  const [found, databases, user] = await Promise.all([
    Promise.all(SEARCHED.map(async (model) => [model, await search(model)] as const)).then((all) => new Map(all)),
    read("/api/database", searchSchema),
    read("/api/user/current", z.object({ id: z.number() })),
  ]);
  const dashboards = await Promise.all(
    found
      .get("dashboard")!
      .slice(0, MOST_DASHBOARDS)
      .map(({ id }) => read(`/api/dashboard/${id}`, dashboardSchema)),
  );

  const tabs = dashboards.flatMap((dashboard) => {
    const byTab = [...groupBy(dashboard?.dashcards ?? [], ({ dashboard_tab_id }) => dashboard_tab_id ?? 0)];
    const always = [
      "Dashboard",
      ...(dashboard?.parameters?.length ? ["Parameter"] : []),
      ...(byTab.length > 1 ? ["DashboardTabs"] : []),
    ];
    if (dashboard && byTab.length === 0)
      return [{ path: `/dashboard/${dashboard.id}`, names: ["DashboardEmptyState"] }];
    return byTab.map(([tab, cards], at) => ({
      path: `/dashboard/${dashboard!.id}${at > 0 ? `?tab=${tab}` : ""}`,
      names: distinct([...always, ...cards.flatMap(({ card }) => card?.display ?? [])]),
    }));
  });
  const cards = Object.entries(ROUTE_OF_CARD).flatMap(([model, route]) =>
    [...groupBy(found.get(model as keyof typeof ROUTE_OF_CARD)!, ({ display }) => display ?? "table")].map(
      ([display, [{ id }]]) => ({
        path: `/${route}/${id}`,
        names: ["QueryBuilder", display],
      }),
    ),
  );
  const collections = found
    .get("collection")!
    .slice(0, 3)
    .map(({ id }) => ({ path: `/collection/${id}`, names: ["CollectionLanding"] }));
  const firsts = Object.fromEntries([...found].map(([model, [first]]) => [model, first?.id]));
  return {
    candidates: [
      { path: "/" },
      ...withNewKindsFirst(tabs),
      ...collections,
      ...WELL_KNOWN.map((path) => ({ path })),
      ...cards,
    ],
    // The group of all users is the first in every Metabase.
    ids: { ...firsts, collection: "root", database: databases?.data[0]?.id, user: user?.id, group: 1 },
  };
}

/** Sorts dashboards so that each adds as many new kinds of card as possible to the ones before it. */
function withNewKindsFirst(dashboards: Required<Pick<Candidate, "path" | "names">>[]): Candidate[] {
  const [left, ordered, seen] = [[...dashboards], [] as Candidate[], new Set<string>()];
  const news = ({ names }: (typeof left)[number]) => names.filter((name) => !seen.has(name)).length;
  for (let next; (next = left.sort((a, b) => news(b) - news(a)).shift());) {
    ordered.push(next);
    for (const name of next.names) seen.add(name);
  }
  return ordered;
}

/** Returns undefined if the route is not a page, or if we have no id for one of its parameters. */
export function filledRoute(pattern: string, ids: Ids): string | undefined {
  // An empty search has no results, and so renders fewer components.
  if (pattern === "/search") return "/search?q=a";
  const segments = pattern.replace(/\(.*\)/, "").split("/");
  const filled = segments.map((segment, at) => {
    if (!segment.startsWith(":")) return segment;
    const kind = Object.entries(NAMED_BY).find(([, name]) => name.test(`${segments[at - 1]} ${segment.slice(1)}`))?.[0];
    return kind && ids[kind as keyof Ids];
  });
  const path = filled.join("/").replace(/(?<=.)\/$/, "");
  return filled.includes(undefined) || NO_PAGE.test(path) ? undefined : path;
}
