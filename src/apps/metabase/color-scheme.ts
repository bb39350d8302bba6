import type { Progress } from "../../common/host.js";
import { messageOf, UserError } from "../../common/user-error.js";
import type { Theme } from "../../model/report.js";
import type { Connection } from "../app.js";
import type { Client } from "./client.js";
import { accountKey, dropClaim, listClaims, makeClaim, readRecord, writeRecord } from "./scheme-journal.js";
import type { Account } from "./sign-in.js";

const SETTING = "/api/setting/color-scheme";
// Stopping the run does not cancel a write, because the write could then land after the restore. So writes have their
// own time limit.
const WRITE_LIMIT_MS = 15_000;

export type SetTheme = (theme: Theme) => Promise<void>;

/** Unset and "auto" both come as 204. Any other value comes as a bare word, which is not JSON. */
async function readScheme(client: Client): Promise<string | null> {
  const reply = await client.call(SETTING, { timeoutMs: WRITE_LIMIT_MS });
  if (reply.status === 204) return null;
  if (reply.status !== 200) throw client.unexpected(SETTING, reply);
  return reply.body.toString();
}

async function writeScheme(client: Client, value: string | null): Promise<void> {
  const reply = await client.call(SETTING, { method: "PUT", json: { value }, timeoutMs: WRITE_LIMIT_MS });
  if (reply.status >= 300) throw client.unexpected(SETTING, reply);
}

/**
 * Claims the account, and puts back a scheme that a killed run left wrong.
 * @returns The claim's file, or undefined if another run is using the account or no claim can be written.
 */
export async function claimScheme({ client, userId }: Account, progress: Progress) {
  const account = accountKey(client.url, userId);
  const file = await makeClaim(account).catch(() => undefined);
  if (!file) return undefined;
  let isClaimed = false;
  try {
    const others = (await listClaims()).filter((claim) => claim.account === account && claim.file !== file);
    if (others.some(({ isLive }) => isLive)) return undefined;
    for (const dead of others) {
      const record = await readRecord(dead.file);
      if (record) {
        await writeScheme(client, record.scheme);
        progress.notice(`Put your colour scheme on ${client.url} back to ${record.scheme ?? "auto"}.`);
      }
      await dropClaim(dead.file);
    }
    isClaimed = true;
    return file;
  } finally {
    if (!isClaimed) await dropClaim(file);
  }
}

/**
 * Lets the run change the user's colour scheme, and restores it at the end. Returns undefined if it must not be
 * written.
 */
export async function borrowScheme(account: Account, connection: Connection): Promise<SetTheme | undefined> {
  const { client, userId } = account;
  const file = await claimScheme(account, connection.host.progress);
  if (!file) return undefined;

  let original: string | null = null;
  let written: Theme | undefined;
  let writing: Promise<unknown> = Promise.resolve();
  let isReturned = false;
  connection.defer(async () => {
    isReturned = true;
    await writing.catch(() => {});
    try {
      if (written) await writeScheme(client, original);
    } catch (error) {
      throw new UserError(
        `Your colour scheme could not be put back to ${original ?? "auto"}. ${error instanceof UserError ? error.problem : messageOf(error)}`,
        "It is on record: once the server is up, the next run or `mb-visual-check recover` restores it.",
      );
    }
    await dropClaim(file);
  });
  if (connection.settings.sharedAccount) {
    await dropClaim(file);
    return undefined;
  }

  original = await readScheme(client);
  await writeRecord(file, { url: client.url, userId, scheme: original });
  return async (theme) => {
    if (isReturned) return;
    written = theme;
    // Sent every time, since the user may change the setting in their own browser meanwhile.
    writing = writing.catch(() => {}).then(() => writeScheme(client, theme));
    await writing;
  };
}
