// What each kind of API request means for a page.
import { pathnameOf } from "./routes.js";

export interface ApiRequest {
  method: string;
  /** The path from `/api` on, with the query. */
  path: string;
  body: Buffer | undefined;
}

const anyOf = (...paths: string[]) => new RegExp(`^/api/(?:${paths.join("|")})$`);

const POSTED_QUERY = anyOf(
  "(dashboard|card)/.*/query",
  "dataset(/pivot)?",
  "metric/(dataset|breakout-values)",
  "ee/transforms/[^/]+/inspect/[^/]+/query",
);
const SHARED_QUERY = anyOf("(public|embed|preview_embed)/.*/(card/\\d+|query)");
/** These only read. They use POST because their arguments do not fit in an address. */
const POSTED_LOOKUP = anyOf(
  "dataset/(native|query_metadata|parameter/.+)",
  "cards/dashboards",
  "field/table-ids",
  "eid-translation/translate",
  "data-studio/table/selection",
  "llm/extract-sources",
  "mt/gtap/validate",
  "ee/replacement/check-replace-source",
  "ee/database-replication/connection/\\d+/preview",
  "ee/cloud-proxy/(get-plan|mb-plan-trial-up-available|mb-plan-change-plan-preview)",
);
const TELEMETRY = anyOf("analytics/.+", "frontend-errors");
/**
 * These may fail on a healthy page: status checks, and calls to Metabase's online services, which a laptop may not
 * reach.
 */
const STATUS_CHECK = anyOf(
  "health",
  "database/\\d+/healthcheck",
  "setting/version-info",
  "premium-features/token/status",
  "ee/(billing|cloud-proxy|cloud-add-ons)(/.*)?",
);

/** Whether the request fetches the rows that a chart or table shows. */
export function isQuery({ method, path }: ApiRequest): boolean {
  return (method === "POST" ? POSTED_QUERY : SHARED_QUERY).test(pathnameOf(path));
}

export function onlyReads(request: ApiRequest): boolean {
  const { method, path } = request;
  return method === "GET" || isQuery(request) || (method === "POST" && POSTED_LOOKUP.test(pathnameOf(path)));
}

/** Whether a page can be correct even though this request fails. */
export function isOptional({ path }: ApiRequest): boolean {
  return [TELEMETRY, STATUS_CHECK].some((kind) => kind.test(pathnameOf(path)));
}

/** Whether later reads may get other answers because of this request. */
export function changesData(request: ApiRequest): boolean {
  return !onlyReads(request) && !TELEMETRY.test(pathnameOf(request.path));
}
