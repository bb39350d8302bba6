import { UserError } from "../common/user-error.js";
import { type Checkout, findCheckout } from "./checkout.js";

export async function requireCheckout(cwd: string): Promise<Checkout> {
  const checkout = await findCheckout(cwd);
  if (checkout) return checkout;
  throw new UserError(
    `${cwd} is not in a git checkout, so there are no changes to find.`,
    "Run this in your checkout. To compare without git, use --before-url or --baseline.",
  );
}
