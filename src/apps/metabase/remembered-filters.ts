import { z } from "zod";
import type { Progress } from "../../common/host.js";
import { jsonOf, type Reply } from "../../common/http.js";
import { problemOf } from "../../common/user-error.js";
import { parseJson } from "../../common/json.js";
import type { Client } from "./client.js";
import type { ApiRequest } from "./endpoints.js";
import { pathnameOf } from "./routes.js";

const DASHBOARD = /^\/api\/dashboard\/[^/]+$/;
const CARD_QUERY = /^\/api\/dashboard\/(?:pivot\/)?(\d+)\/dashcard\/\d+\/card\/\d+\/query$/;
/** Metabase gives these before it stores anything. */
const TURNED_AWAY = [401, 403, 404, 503];

const dashboardSchema = z.object({
  id: z.number(),
  last_used_param_values: z.record(z.string(), z.unknown()),
  parameters: z.array(z.object({ id: z.string(), default: z.unknown().optional() })).nullish(),
});
const filterSchema = z.looseObject({ id: z.string(), value: z.unknown().optional(), target: z.unknown().optional() });
const querySchema = z.looseObject({ parameters: z.array(filterSchema) });

type Dashboard = z.infer<typeof dashboardSchema>;
type Filter = z.infer<typeof filterSchema>;

/**
 * Metabase stores the filter values of each dashboard query for the user, and opens the dashboard with them next time.
 * This keeps the user's values out of a run, and a run's values out of the user's account.
 */
export class RememberedFilters {
  /** Each dashboard as it was first fetched. A later reply could hold filter values that this run stored. */
  readonly #dashboards = new Map<number, Dashboard>();
  readonly #unfinished = new Set<Promise<unknown>>();

  constructor(
    private readonly client: Client,
    private readonly progress: Progress,
  ) {}

  /** Makes the request through `send`, which takes the body to use. */
  async forward(request: ApiRequest, send: (body: Buffer | undefined) => Promise<Reply>): Promise<Reply> {
    const pathname = pathnameOf(request.path);
    if (DASHBOARD.test(pathname)) return this.#hideValues(await send(request.body));
    const dashboard = this.#dashboards.get(Number(CARD_QUERY.exec(pathname)?.[1]));
    const query = dashboard && request.body && querySchema.safeParse(parseJson(request.body.toString())).data;
    if (!dashboard || !query) return send(request.body);

    const usersValue = ({ id }: Filter) => dashboard.last_used_param_values[id] ?? null;
    const overwrites = (filter: Filter) => JSON.stringify(filter.value ?? null) !== JSON.stringify(usersValue(filter));
    const parameters = query.parameters.filter((filter) => !(overwrites(filter) && hasNoEffect(filter, dashboard)));
    const reply = send(Buffer.from(JSON.stringify({ ...query, parameters })));
    if (parameters.some(overwrites)) {
      const usersFilters = parameters.map((filter) => ({ ...filter, value: usersValue(filter) }));
      const work = this.#putBack(reply, dashboard, pathname, { ...query, parameters: usersFilters });
      this.#unfinished.add(work);
      void work.then(() => this.#unfinished.delete(work));
    }
    return reply;
  }

  /** Waits until every value that the run overwrote is back. */
  async finish(): Promise<void> {
    while (this.#unfinished.size > 0) await Promise.all(this.#unfinished);
  }

  #hideValues(reply: Reply): Reply {
    const json = jsonOf(reply);
    const dashboard = dashboardSchema.safeParse(json).data;
    if (!dashboard) return reply;
    if (!this.#dashboards.has(dashboard.id)) this.#dashboards.set(dashboard.id, dashboard);
    return { ...reply, body: Buffer.from(JSON.stringify({ ...Object(json), last_used_param_values: {} })) };
  }

  /**
   * Restores the user's values, which only a query can do. It is sent at once, because the run may be killed before its
   * end.
   */
  async #putBack(overwriting: Promise<Reply>, { id }: Dashboard, path: string, json: unknown): Promise<void> {
    // A query that was cut off may have stored its values all the same.
    const answered = await overwriting.catch(() => undefined);
    if (answered && TURNED_AWAY.includes(answered.status)) return;
    try {
      const reply = await this.client.call(path, { method: "POST", json });
      if (TURNED_AWAY.includes(reply.status)) throw this.client.unexpected(path, reply);
    } catch (error) {
      this.progress.notice(
        `Dashboard ${id} may now open with this run's filter values in place of yours. ${problemOf(error)} Choose yours again there.`,
      );
    }
  }
}

/** An empty filter has an effect only if it switches off a default, either the dashboard's or a SQL variable's. */
function hasNoEffect({ id, value, target }: Filter, { parameters }: Dashboard): boolean {
  const hasDefault = parameters?.some((parameter) => parameter.id === id && (parameter.default ?? null) !== null);
  return (value ?? null) === null && !hasDefault && !JSON.stringify(target ?? null).includes("template-tag");
}
