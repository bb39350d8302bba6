import type { Page } from "@playwright/test";
import { readPageTokens } from "../checklist/page-tokens.js";
import { inBackground } from "../common/abort.js";
import type { Checkout } from "../git/checkout.js";
import type { FileChange } from "../model/file-change.js";
import { LATE } from "./late-modules.js";
import type { Shot } from "./take.js";

/** Runs the migration checklist beside the "after" shots, with the tokens of the first page in the light theme. */
export function startChecklist(checkout: Checkout, changes: FileChange[]) {
  let giveTokens!: (tokens: Record<string, string> | undefined) => void;
  let hasTokens = false;
  const tokens = new Promise<Record<string, string> | undefined>((resolve) => (giveTokens = resolve));
  const findings = inBackground(LATE.lint().then((lint) => lint.checkMigration(checkout, changes, tokens)));
  return {
    async onShot(key: string, _shot: Shot, page: Page) {
      if (hasTokens || !key.startsWith("light-")) return;
      giveTokens(await page.evaluate(readPageTokens));
      hasTokens = true;
    },
    finish() {
      giveTokens(undefined);
      return findings;
    },
  };
}
