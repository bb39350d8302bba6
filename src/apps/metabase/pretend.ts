import { jsonOf, type Reply } from "../../common/http.js";
import type { Theme } from "../../model/report.js";
import { pathnameOf } from "./routes.js";

/**
 * Edits a reply so that the account looks set up for a screenshot. The account itself is not written.
 * @param scheme The colour scheme to report to the page. Undefined keeps the real one.
 */
export function pretend(path: string, reply: Reply, scheme: Theme | undefined): Buffer | string {
  if (reply.status !== 200) return reply.body;
  const pathname = pathnameOf(path);
  const withFields = (fields: object) => JSON.stringify({ ...Object(jsonOf(reply)), ...fields });

  // A newcomer gets a modal over every question and model, and an API key's user can never dismiss it.
  const isNewcomer = /^\/api\/user\/(current|\d+)$/.test(pathname) && Object(jsonOf(reply)).is_qbnewb;
  if (isNewcomer) return withFields({ is_qbnewb: false });

  // The front end reads the scheme twice: from a tag in the page, then from the session's properties.
  if (!scheme) return reply.body;
  if (pathname === "/api/session/properties") return withFields({ "color-scheme": scheme });
  if (path.startsWith("/api/")) return reply.body;
  return reply.body.toString().replace(/(<script[^>]*id="_metabaseUserColorScheme"[^>]*>)[^<]*/, `$1"${scheme}"`);
}
