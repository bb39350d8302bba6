// A run that writes a user's colour scheme first puts the old value on record, so that it can be restored after a kill.
// The record doubles as a claim on the account: its name says which process holds it.
import { randomBytes } from "node:crypto";
import { readdir, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { digestOf } from "../../common/digest.js";
import { isRunning, startOf } from "../../common/process-identity.js";
import { stateFolder, writeState } from "../../common/state-folder.js";
import { UserError } from "../../common/user-error.js";

const NAME = /^(\w+)\.([1-9]\d*)\.(\w+)\.\w+\.json$/;

const recordSchema = z.object({
  formatVersion: z.literal(1),
  url: z.string(),
  userId: z.number(),
  /** Null when the user had none. */
  scheme: z.string().nullable(),
});

export type SchemeRecord = z.infer<typeof recordSchema>;

export interface Claim {
  file: string;
  account: string;
  isLive: boolean;
}

const folder = () => stateFolder("color-schemes");

export function accountKey(url: string, userId: number): string {
  return digestOf(`${userId} ${url}`);
}

export async function listClaims(): Promise<Claim[]> {
  const claims: Claim[] = [];
  for (const name of await readdir(folder()).catch(() => [])) {
    const [, account, pid, start] = NAME.exec(name) ?? [];
    if (!account || !start) continue;
    claims.push({ file: join(folder(), name), account, isLive: await isRunning(Number(pid), start) });
  }
  return claims;
}

/** Claims the account with a record that holds no colour scheme yet. */
export async function makeClaim(account: string): Promise<string> {
  const name = `${account}.${process.pid}.${await startOf(process.pid)}.${randomBytes(4).toString("hex")}.json`;
  await writeState(join(folder(), name), "");
  return join(folder(), name);
}

export function writeRecord(file: string, record: Omit<SchemeRecord, "formatVersion">): Promise<void> {
  return writeState(file, JSON.stringify({ formatVersion: 1, ...record } satisfies SchemeRecord));
}

export async function readRecord(file: string): Promise<SchemeRecord | undefined> {
  const text = await readFile(file, "utf8").catch(() => "");
  try {
    return text ? recordSchema.parse(JSON.parse(text)) : undefined;
  } catch {
    throw new UserError(
      `${file} should hold a colour scheme to put back, but it is damaged or from a newer mb-visual-check.`,
      "Upgrade mb-visual-check, or set the theme in your account settings and delete that file.",
    );
  }
}

export function dropClaim(file: string): Promise<void> {
  return rm(file, { force: true });
}
