import type { Defer, Host } from "../../common/host.js";
import { UserError } from "../../common/user-error.js";
import type { Settings } from "../../config/settings.js";
import type { Connection } from "../app.js";
import { Client } from "./client.js";
import { claimScheme } from "./color-scheme.js";
import { dropClaim, listClaims, readRecord, type SchemeRecord } from "./scheme-journal.js";
import { signIn } from "./sign-in.js";

const ANSWER_LIMIT_MS = 10_000;

type Recovery = Pick<Connection, "host" | "defer">;

/** Restores each colour scheme that a killed run recorded. Returns a message for each that cannot be restored yet. */
export async function recoverSchemes(readSettings: () => Promise<Settings>, host: Host, defer: Defer) {
  const problems: string[] = [];
  for (const { file, isLive } of await listClaims()) {
    if (isLive) continue;
    const record = await readRecord(file);
    if (!record) {
      await dropClaim(file);
      continue;
    }
    // The configured credentials belong to one address. For any other address, use its saved session or prompt.
    const settings = await readSettings();
    const credentials = record.url === settings.url ? settings.credentials : undefined;
    try {
      await restore(record, credentials, { host, defer });
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      problems.push(
        `Your colour scheme on ${record.url} is still to be put back to ${record.scheme ?? "auto"}. ${error.problem}\n` +
          `It stays on record. With the server up and your credentials set, run:\n  mb-visual-check recover --url ${record.url}`,
      );
    }
  }
  return problems;
}

async function restore(record: SchemeRecord, credentials: Settings["credentials"], recovery: Recovery): Promise<void> {
  const anonymous = new Client(record.url, ANSWER_LIMIT_MS);
  // Asked first, so that nobody types a password for a server that is down.
  const health = await anonymous.call("/api/health", { signal: recovery.host.signal });
  if (health.status !== 200) throw anonymous.unexpected("/api/health", health);
  const account = await signIn(anonymous, { ...recovery, credentials, variablePrefix: "MB_VISUAL_" });
  if (account.userId !== record.userId) {
    throw new UserError(`It belongs to user ${record.userId}, and these credentials to user ${account.userId}.`, "");
  }
  const claim = await claimScheme(account, recovery.host.progress);
  if (!claim) throw new UserError("Another run is using the account.", "");
  await dropClaim(claim);
}
