import { UserError } from "../common/user-error.js";
import type { Settings } from "../config/settings.js";
import { checkOutFolder } from "../report/run-folder.js";
import { compareWithBaseline } from "./against-baseline.js";
import { compareWithGit } from "./against-git.js";
import { compareWithUrl } from "./against-url.js";
import { asUserError } from "./as-user-error.js";
import { assembleReport } from "./assemble.js";
import type { Host } from "./host.js";
import { makeRun, type RunResult } from "./publish.js";
import { Session } from "./session.js";
import { UndoStack } from "./undo.js";

const STATE_OF_WORK = {
  untouched: "Your working tree was not touched.",
  moved: "Your changes are set aside, and safe: `mb-visual-check recover` puts them back.",
  restored: "Your changes are back in place.",
};

/** Compares the pages and writes the reports. A failure before the first shot is thrown; a later one is reported. */
export async function runCheck(settings: Settings, host: Host): Promise<RunResult> {
  const startedAt = new Date();
  if (settings.pages.length === 0 && !settings.collection) {
    throw new UserError(
      "There are no pages to compare.",
      "Name one, as in `mb-visual-check /dashboard/1`, or use --pages-from, --collection or a config file.",
    );
  }
  await checkOutFolder(settings.out);
  return makeRun(settings, async ({ scratch, staging }) => {
    const session = new Session(settings, host, new UndoStack(), scratch);
    const failure = await compare(session).then(() => undefined, asUserError);
    const undoProblems = await session.undo.run();

    const stateOfWork = session.work ? STATE_OF_WORK[session.work] : "";
    if (host.signal.aborted) {
      [...session.errors, ...undoProblems, stateOfWork].filter(Boolean).forEach((text) => host.progress.notice(text));
      throw host.signal.reason;
    }
    if (failure) {
      if (failure.cause instanceof Error) host.progress.debug(failure.cause.stack ?? "");
      const saysState = /working tree was not touched|changes are back|nothing is lost/i.test(failure.message);
      const fix = saysState ? failure.fix : `${stateOfWork} ${failure.fix}`.trim();
      if (!session.trials.some(({ takes }) => takes.after.length > 0)) {
        throw new UserError([...undoProblems, failure.problem].join("\n"), fix);
      }
      session.errors.unshift(`${failure.problem}\n${fix}`);
    }
    session.phase("report", "Writing the report");
    return assembleReport(session, staging, { startedAt, undoProblems });
  });
}

async function compare(session: Session): Promise<void> {
  const { before } = session.settings;
  if (before.kind === "git") await compareWithGit(session, before);
  else if (before.kind === "url") await compareWithUrl(session, before.url);
  else await compareWithBaseline(session, before.dir);
  await session.flush();
  session.phase("restore");
}
