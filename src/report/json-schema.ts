import { z } from "zod";
import { reportSchema } from "../model/report.js";

/**
 * The schema of what the reader accepts. It allows unknown fields, because fields may be added within a format version.
 */
export function reportJsonSchema(): object {
  return { title: "The report.json of mb-visual-check", ...z.toJSONSchema(reportSchema, { io: "input" }) };
}
