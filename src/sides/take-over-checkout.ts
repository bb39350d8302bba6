import type { Defer, Progress } from "../common/host.js";
import { counted } from "../common/text.js";
import { UserError } from "../common/user-error.js";
import type { Checkout } from "../git/checkout.js";
import { lockCheckout } from "../git/lock.js";
import { pop } from "../git/pop.js";

/** Locks the checkout, and recovers what a killed run left. Returns the problems that need the user. */
export async function takeOverCheckout(checkout: Checkout, defer: Defer, progress: Progress): Promise<string[]> {
  const lock = await lockCheckout(checkout);
  defer(() => lock.release());
  const { restored, disturbances } = await pop(checkout);
  if (restored > 0) progress.notice(`Put back ${counted(restored, "file")} that an earlier run had set aside.`);
  return disturbances;
}

export function refuseLeftOvers(leftOver: string[]): void {
  if (leftOver.length > 0)
    throw new UserError(leftOver.join("\n"), "That was left by an earlier run. Look it over, then run again.");
}

/** Finishes what a killed run left, and holds the lock for one piece of work. */
export async function withCheckoutLocked<T>(
  checkout: Checkout,
  progress: Progress,
  work: () => Promise<T>,
): Promise<T> {
  const releases: (() => unknown)[] = [];
  try {
    refuseLeftOvers(await takeOverCheckout(checkout, (release) => void releases.push(release), progress));
    return await work();
  } finally {
    for (const release of releases) await release();
  }
}
