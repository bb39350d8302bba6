import { UserError } from "../common/user-error.js";
import type { Settings } from "../config/settings.js";
import { checkOutFolder } from "../report/run-folder.js";
import { compareWithBaseline } from "./against-baseline.js";
import { compareWithGit } from "./against-git.js";
import { compareWithUrl } from "./against-url.js";
import { asUserError } from "./as-user-error.js";
import { assembleReport } from "./assemble.js";
import type { EarlyBrowser } from "./early-browser.js";
import type { Host } from "./host.js";
import { makeRun, type RunResult } from "./publish.js";
import { Session } from "./session.js";
import { UndoStack } from "./undo.js";

export interface Start {
  startedAt: Date;
  browser: EarlyBrowser;
}

const STATE_OF_WORK = {
  untouched: "Your working tree was not touched.",
  moved: "Your changes are set aside, and safe: `mb-visual-check recover` puts them back.",
  restored: "Your changes are back in place.",
};

/** Makes the run, puts everything back, and writes the reports. */
export async function conduct(settings: Settings, host: Host, start: Start): Promise<RunResult> {
  const { startedAt, browser } = start;
  await checkOutFolder(settings.out);
  let session: Session | undefined;
  let undoProblems: string[] = [];
  const withStateOfWork = (error: unknown) => {
    const { problem, fix, message, cause } = asUserError(error);
    if (cause instanceof Error) host.progress.debug(cause.stack ?? "");
    const isSaid = /working tree was not touched|changes are back|nothing is lost/i.test(message);
    return new UserError(problem, session?.work && !isSaid ? `${STATE_OF_WORK[session.work]} ${fix}` : fix);
  };

  try {
    return await makeRun(settings, async ({ scratch, staging }) => {
      session = new Session(settings, host, new UndoStack(), scratch, browser);
      // It closes while the reports are written, and the caller waits for that.
      session.undo.defer(async () => void browser.close());
      const [outcome] = await Promise.allSettled([compare(session)]);
      undoProblems = await session.undo.run();
      host.signal.throwIfAborted();
      if (outcome.status === "rejected") {
        if (!session.trials.some(({ takes }) => takes.after.length > 0)) throw outcome.reason;
        session.errors.unshift(withStateOfWork(outcome.reason).message);
      }
      session.phase("report", "Writing the report");
      return assembleReport(session, staging, { startedAt, undoProblems });
    });
  } catch (error) {
    // There is no report to hold these, and they may say where the user's work is.
    for (const text of [...(session?.errors ?? []), ...undoProblems]) host.progress.notice(text);
    if (!host.signal.aborted) throw withStateOfWork(error);
    if (session?.work) host.progress.notice(STATE_OF_WORK[session.work]);
    throw host.signal.reason;
  }
}

async function compare(session: Session): Promise<void> {
  const { before } = session.settings;
  if (before.kind === "git") await compareWithGit(session, before);
  else if (before.kind === "url") await compareWithUrl(session, before.url);
  else await compareWithBaseline(session, before.dir);
  await session.flush();
  session.phase("restore");
}
