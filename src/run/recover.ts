import { recoverSchemes } from "../apps/metabase/recover-schemes.js";
import { counted } from "../common/text.js";
import type { Settings } from "../config/settings.js";
import { type Checkout, findCheckout } from "../git/checkout.js";
import { lockCheckout } from "../git/lock.js";
import { pop } from "../git/pop.js";
import { asUserError } from "./as-user-error.js";
import type { Host, Progress } from "./host.js";
import { UndoStack } from "./undo.js";

/** Locks the checkout, and finishes what a killed run left. Gives what the user has to look at. */
export async function takeOverCheckout(checkout: Checkout, undo: UndoStack, progress: Pick<Progress, "notice">) {
  const lock = await lockCheckout(checkout);
  undo.defer(() => lock.release());
  const { restored, disturbances } = await pop(checkout);
  if (restored > 0) progress.notice(`Put back ${counted(restored, "file")} that an earlier run had set aside.`);
  return disturbances;
}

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
  const notice = (text: string) => void notices.push(text);
  const attempt = (part: () => Promise<string[]>) => part().catch((error: unknown) => [asUserError(error).message]);

  const files = await attempt(async () => {
    const checkout = await findCheckout(cwd);
    if (checkout) return takeOverCheckout(checkout, undo, { notice });
    notice("This folder is not in a git checkout, so no files were looked for.");
    return [];
  });
  const { signal, askCredentials } = host;
  const schemes = await attempt(() =>
    recoverSchemes(readSettings, { signal, askCredentials, defer: undo.defer, onNotice: notice }),
  );
  return { notices, problems: [...files, ...schemes, ...(await undo.run())] };
}
