import { readFile } from "node:fs/promises";
import { z } from "zod";
import { keepSecret } from "../../common/secrets.js";
import { codeOf, UserError } from "../../common/user-error.js";

// Shorter values in a storage state are flags and preferences, not tokens.
const SHORTEST_TOKEN = 16;
const entrySchema = z.object({ name: z.string().default(""), value: z.string(), domain: z.string().default("") });
const entriesSchema = z.array(entrySchema).default([]);
const storageStateSchema = z.object({
  cookies: entriesSchema,
  origins: z.array(z.object({ localStorage: entriesSchema })).default([]),
});

/**
 * Validates a storage state, and returns its Cookie header for an address. The file holds sessions, so no error quotes
 * it.
 */
export async function readCookies(file: string, url: string): Promise<string> {
  try {
    const { cookies, origins } = storageStateSchema.parse(JSON.parse(await readFile(file, "utf8")));
    for (const { value } of [...cookies, ...origins.flatMap(({ localStorage }) => localStorage)]) {
      if (value.length >= SHORTEST_TOKEN) keepSecret(value);
    }
    const { hostname } = new URL(url);
    return cookies
      .filter(({ domain }) => (domain.startsWith(".") ? `.${hostname}`.endsWith(domain) : hostname === domain))
      .map(({ name, value }) => `${name}=${value}`)
      .join("; ");
  } catch (error) {
    throw new UserError(
      codeOf(error) ? `${file} cannot be read (${codeOf(error)}).` : `${file} is not a Playwright storage state.`,
      "Save one with `npx playwright codegen --save-storage=<file>`.",
    );
  }
}
