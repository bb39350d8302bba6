import { randomBytes, randomInt } from "node:crypto";
import { readdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isDiskFull, messageOf, UserError } from "../common/user-error.js";
import type { Checkout } from "./checkout.js";
import { isRunning, startOf } from "../common/process-identity.js";

const CLAIM = /^mb-visual-check\.([1-9]\d*)\.(\w+)\.\w+\.lock$/;
const MOST_ATTEMPTS = 5;

/**
 * Locks the checkout. Each run creates its own claim file, then checks for others. With one shared lock file, two runs
 * that both found it stale could delete each other's lock. A claim is empty, so it is never half written.
 */
export async function lockCheckout({ root, gitDir }: Checkout): Promise<{ release(): Promise<void> }> {
  const claim = `mb-visual-check.${process.pid}.${await startOf(process.pid)}.${randomBytes(4).toString("hex")}.lock`;
  const release = () => rm(join(gitDir, claim), { force: true });
  for (let attempt = 1; ; attempt++) {
    await makeClaim(join(gitDir, claim));
    const rival = await findRival(gitDir, claim);
    if (rival === undefined) return { release };
    await release();
    if (attempt === MOST_ATTEMPTS) {
      throw new UserError(
        `Another mb-visual-check (process ${rival}) is running in ${root}.`,
        "Your working tree was not touched by this run. Wait for the other to finish, or stop it with Ctrl-C.",
      );
    }
    // Two runs that start together both withdraw, and try again after a random delay.
    await sleep(randomInt(10, 80));
  }
}

async function makeClaim(file: string): Promise<void> {
  try {
    await writeFile(file, "");
  } catch (error) {
    // Recovery must work on a full disk. Going on without a claim is safe, since no other run can start a swap either.
    if (isDiskFull(error)) return;
    throw new UserError(
      `Could not lock the checkout: ${messageOf(error)}`,
      "Your working tree was not touched. Make the git directory writable, or use --before-url or --baseline.",
    );
  }
}

async function findRival(gitDir: string, ownClaim: string): Promise<number | undefined> {
  for (const name of await readdir(gitDir)) {
    const [, pid, start] = CLAIM.exec(name) ?? [];
    if (!start || name === ownClaim) continue;
    if (await isRunning(Number(pid), start)) return Number(pid);
    await rm(join(gitDir, name), { force: true });
  }
  return undefined;
}
