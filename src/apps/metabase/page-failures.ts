// Metabase answers every path with 200 and redirects in the browser, so only the page can tell what went wrong.
import { MissingPage, PageFailure } from "../../capture/page-failure.js";
import type { PageState } from "./in-page.js";
import { pathnameOf } from "./routes.js";

const FIX_THE_CRASH = "Open the page in a browser, and look in its console.";
const forbidden = () =>
  new PageFailure("Metabase says that this user has no permission to see the page (403).", "Use an account that has.");

export const SHOWN_ERRORS: Record<NonNullable<PageState["error"]>, () => PageFailure> = {
  missing: () => new MissingPage("Metabase shows its page for what cannot be found (404)."),
  forbidden,
  crashed: () => new PageFailure("The page crashed: Metabase shows its error page.", FIX_THE_CRASH),
  "component-crashed": () => new PageFailure("A component crashed: the page shows an error boundary.", FIX_THE_CRASH),
  "card-failed": () => new PageFailure("A card shows an error in place of its chart.", "Fix the card, or remove it."),
};

const REDIRECTS: Record<string, () => PageFailure> = {
  "/auth/login": () =>
    new PageFailure("Metabase redirected to its login page.", "The session has ended or was refused: sign in again."),
  "/setup": () => new PageFailure("Metabase redirected to its setup page.", "Finish the setup in a browser first."),
  "/unauthorized": forbidden,
};

/** Both paths are within the app, and may have a query. */
export function redirectFailure(asked: string, landed: string): PageFailure | undefined {
  const redirect = Object.keys(REDIRECTS).find((to) => landed.startsWith(to) && !asked.startsWith(to));
  if (redirect) return REDIRECTS[redirect]?.();

  // An unknown tab quietly becomes the first one.
  const [askedTab, landedTab] = [asked, landed].map((path) => /[?&]tab=(\d+)/.exec(path)?.[1]);
  const hasOtherTab = askedTab && landedTab && askedTab !== landedTab && pathnameOf(asked).includes("/dashboard/");
  return hasOtherTab ? new MissingPage(`The dashboard has no tab ${askedTab}.`) : undefined;
}
