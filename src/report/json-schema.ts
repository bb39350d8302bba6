import { z } from "zod";
import { reportSchema } from "../model/report.js";

/** What the reader accepts, so unknown fields are allowed: fields may be added within one format version. */
export function reportJsonSchema(): object {
  return { title: "The report.json of mb-visual-check", ...z.toJSONSchema(reportSchema, { io: "input" }) };
}
