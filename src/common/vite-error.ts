import { z } from "zod";
import { parseJson } from "./json.js";

/** A compile error as Vite sends it, on its socket or in a page. */
export const viteErrorSchema = z
  .object({ message: z.string(), id: z.string().optional(), frame: z.string().default("") })
  .transform(({ message, id, frame }) => ({ file: id, message: `${message}\n${frame}` }));

/** Vite answers a module that does not compile with a page that holds the error as JSON. */
export function viteErrorIn(errorPage: string) {
  return viteErrorSchema.safeParse(parseJson(/const error = (\{.*\})/.exec(errorPage)?.[1] ?? "")).data;
}
