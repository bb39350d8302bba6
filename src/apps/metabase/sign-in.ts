import { readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { digestOf } from "../../common/digest.js";
import { keepSecret } from "../../common/secrets.js";
import { stateFolder, writeState } from "../../common/state-folder.js";
import { UserError } from "../../common/user-error.js";
import type { Connection } from "../app.js";
import { jsonOf } from "../../common/http.js";
import type { Client } from "./client.js";

const SIGN_OUT_MS = 3000;
const refusalSchema = z.object({ errors: z.record(z.string(), z.string()) });

export interface Account {
  client: Client;
  userId: number;
}

export type SignIn = Pick<Connection, "credentials" | "variablePrefix" | "host" | "defer">;

/** Uses the given credentials, else the session kept from an earlier prompt, else asks. */
export async function signIn(anonymous: Client, options: SignIn): Promise<Account> {
  const { credentials, variablePrefix: prefix } = options;
  if (!credentials) return signInAtTerminal(anonymous, options);

  let client: Client;
  if (credentials.kind === "api-key") {
    keepSecret(credentials.key);
    client = anonymous.as({ "x-api-key": credentials.key });
  } else if (credentials.kind === "session") {
    client = withSession(anonymous, credentials.id);
  } else {
    client = withSession(anonymous, await createSession(anonymous, credentials, options));
    // Each run would otherwise leave a live session behind for 14 days.
    options.defer(async () => {
      await client.call("/api/session", { method: "DELETE", timeoutMs: SIGN_OUT_MS }).catch(() => {});
    });
  }
  const account = await identify(client, options);
  if (account) return account;
  const [what, variable] = credentials.kind === "api-key" ? ["API key", "API_KEY"] : ["session", "SESSION"];
  throw new UserError(
    `Could not sign in to ${anonymous.url}: the ${what} was refused.`,
    `Check ${prefix}${variable}, or set ${prefix}USERNAME and ${prefix}PASSWORD in its place.`,
  );
}

async function signInAtTerminal(anonymous: Client, options: SignIn): Promise<Account> {
  const { variablePrefix: prefix, host } = options;
  const { askCredentials } = host;
  const file = join(stateFolder("sessions"), digestOf(anonymous.url));
  const saved = (await readFile(file, "utf8").catch(() => "")).trim();
  const resumed = /^[!-~]+$/.test(saved) && (await identify(withSession(anonymous, saved), options));
  if (resumed) return resumed;
  if (saved) await rm(file, { force: true });

  if (!askCredentials) {
    throw new UserError(
      `There are no credentials for ${anonymous.url}.`,
      `Set ${prefix}USERNAME and ${prefix}PASSWORD, or ${prefix}API_KEY, or ${prefix}SESSION.`,
    );
  }
  const id = await createSession(anonymous, await askCredentials(anonymous.url), options);
  // If the session cannot be saved, the user is only asked to sign in again next time.
  await writeState(file, id).catch(() => {});
  return signIn(anonymous, { ...options, credentials: { kind: "session", id } });
}

function withSession(anonymous: Client, id: string): Client {
  keepSecret(id);
  return anonymous.as({ "x-metabase-session": id });
}

/** Tried once: ten refusals lock the account for an hour, and each retry counts. */
async function createSession(
  anonymous: Client,
  { username, password }: { username: string; password: string },
  { host: { signal }, variablePrefix: prefix, credentials }: SignIn,
): Promise<string> {
  keepSecret(password);
  const path = "/api/session";
  const reply = await anonymous.call(path, { method: "POST", json: { username, password }, signal });
  if (reply.status !== 401 && reply.status !== 400) {
    return anonymous.parse(path, reply, z.object({ id: z.string() })).id;
  }

  const { password: wrongPassword, ...others } = refusalSchema.safeParse(jsonOf(reply)).data?.errors ?? {};
  const [other] = wrongPassword ? [] : Object.values(others);
  const check = credentials ? `Check ${prefix}USERNAME and ${prefix}PASSWORD` : "Try again";
  throw new UserError(
    `Could not sign in to ${anonymous.url} as ${username}: ${other ?? "the password was refused."}`,
    `${other?.startsWith("Too many attempts") ? "Wait for the lock to end" : check}, or set ${prefix}API_KEY.`,
  );
}

async function identify(client: Client, { host: { signal } }: SignIn): Promise<Account | undefined> {
  const path = "/api/user/current";
  const reply = await client.call(path, { signal });
  if (reply.status === 401) return undefined;
  return { client, userId: client.parse(path, reply, z.object({ id: z.number() })).id };
}
