import { limitOf } from "../common/abort.js";
import { send } from "../common/http.js";
import { printable } from "../common/text.js";
import { viteErrorIn } from "../common/vite-error.js";
import { PageFailure } from "./page-failure.js";

const ANSWER_LIMIT_MS = 5000;

/**
 * Says why one of the app's own scripts or stylesheets did not arrive.
 * @param status Undefined if the server did not answer at all.
 */
export async function lostCodeFailure(url: string, status: number | undefined): Promise<PageFailure> {
  const problem = `The page could not load ${url}`;
  if (status === undefined) return new PageFailure(`${problem}.`, "Check that the dev server is running.");
  // The browser drops the body of a script that failed, so the reason has to be asked for again.
  const reply = await send(url, { signal: limitOf(ANSWER_LIMIT_MS) }).catch(() => undefined);
  const reason = viteErrorIn(reply?.body.toString() ?? "")?.message.split("\n")[0];
  return reason
    ? new PageFailure(`${problem}: ${printable(reason)}`, "Fix the error. If a package is missing, install it.")
    : new PageFailure(
        `${problem}: the server answered with status ${status}.`,
        "Look in the dev server's terminal for the reason.",
      );
}
