import { ADAPTERS } from "../apps/apps.js";
import { asUserError } from "../common/as-user-error.js";
import { type Host, SILENT } from "../common/host.js";
import type { Settings } from "../config/settings.js";
import { findCheckout } from "../git/checkout.js";
import { UndoStack } from "../run/undo.js";
import { takeOverCheckout } from "../sides/take-over-checkout.js";

export interface Recovery {
  /** What was put back. */
  notices: string[];
  /** What still needs the user. */
  problems: string[];
}

/** @param readSettings Called once the files are back, so that a broken config cannot stand in their way. */
export async function recover(cwd: string, readSettings: () => Promise<Settings>, host: Host): Promise<Recovery> {
  const undo = new UndoStack();
  const notices: string[] = [];
  const progress = { ...SILENT, notice: (text: string) => void notices.push(text) };
  const attempt = (part: () => Promise<string[]>) => part().catch((error: unknown) => [asUserError(error).message]);

  const problems = await attempt(async () => {
    const checkout = await findCheckout(cwd);
    if (checkout) return takeOverCheckout(checkout, undo.defer, progress);
    progress.notice("This folder is not in a git checkout, so no files were looked for.");
    return [];
  });
  for (const { recover: recoverApp } of ADAPTERS) {
    if (recoverApp)
      problems.push(...(await attempt(() => recoverApp(readSettings, { ...host, progress }, undo.defer))));
  }
  return { notices, problems: [...problems, ...(await undo.run()).problems] };
}
