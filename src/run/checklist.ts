import { readPageTokens } from "../migration/page-tokens.js";
import { inBackground } from "../common/abort.js";
import type { Checkout } from "../git/checkout.js";
import type { FileChange } from "../model/file-change.js";
import type { Finding } from "../model/report.js";
import { LATE } from "./late-modules.js";
import type { TakeRequest } from "./studio.js";

type Tokens = Record<string, string> | undefined;

/** Runs the migration checklist while "after" is shot, with the tokens of the first page in the light theme. */
export function checklistBesideShots(checkout: Checkout, changes: FileChange[]) {
  let giveTokens: ((tokens: Tokens) => void) | undefined;
  const tokens = new Promise<Tokens>((resolve) => (giveTokens = resolve));
  let findings: Promise<Finding[]> | undefined;
  const start = () =>
    (findings ??= inBackground(LATE.lint().then((lint) => lint.checkMigration(checkout, changes, tokens))));

  const hooks: Pick<TakeRequest, "onLoaded" | "onShot"> = {
    onLoaded: start,
    async onShot(key, _shot, page) {
      if (!key.startsWith("light-")) return;
      giveTokens?.(await page.evaluate(readPageTokens));
      giveTokens = undefined;
    },
  };
  return {
    hooks,
    finish() {
      giveTokens?.(undefined);
      return start();
    },
  };
}
