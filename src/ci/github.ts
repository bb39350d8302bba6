import { appendFile } from "node:fs/promises";
import { groupAlike } from "../common/grouping.js";
import { counted } from "../common/text.js";
import { messageOf } from "../common/user-error.js";
import type { Finding, Report } from "../model/report.js";
import { RULES } from "../model/rules.js";
import { renderMarkdown } from "../report/markdown.js";
import { annotation } from "./annotation.js";

/** GitHub shows this many annotations of each level for a step, and drops the rest without a word. */
const MOST_OF_A_LEVEL = 10;
const OWN_TITLE = { title: "mb-visual-check" };

/** Under GitHub Actions, adds the run to the job's summary and annotates its findings. It never fails a run. */
export async function announceToGitHub(
  report: Report,
  env: NodeJS.ProcessEnv,
  write: (text: string) => void,
): Promise<void> {
  if (env.GITHUB_ACTIONS !== "true") return;
  const room = { warning: MOST_OF_A_LEVEL, notice: MOST_OF_A_LEVEL };
  if (env.GITHUB_STEP_SUMMARY) {
    await appendFile(env.GITHUB_STEP_SUMMARY, `\n${renderMarkdown(report)}`).catch((error: unknown) => {
      write(`${annotation("warning", `The job summary could not be written: ${messageOf(error)}`, OWN_TITLE)}\n`);
      room.warning--;
    });
  }
  // Every shard has the checklist's findings, so they are left for the merge to annotate once.
  if (report.run.shard) return;

  const findings = groupAlike(report.findings, ({ rule, message, file, line }) => [rule, message, file, line])
    .map(([first]) => first)
    .sort((a, b) => rankOf(a) - rankOf(b));
  for (const level of ["warning", "notice"] as const) {
    const own = findings.filter(({ advice }) => advice === (level === "notice"));
    const shown = own.length > room[level] ? own.slice(0, room[level] - 1) : own;
    for (const { rule, message, file, line, page } of shown) {
      write(`${annotation(level, page ? `${message} (${page})` : message, { title: rule, file, line })}\n`);
    }
    if (shown.length === own.length) continue;
    const rest = counted(own.length - shown.length, level === "notice" ? "more hint" : "more finding");
    write(`${annotation(level, `There are ${rest} in the job summary and the report.`, OWN_TITLE)}\n`);
  }
}

/** A rule from a newer version's report is unknown here, and comes last. */
function rankOf({ rule }: Finding): number {
  const rank = (RULES as readonly string[]).indexOf(rule);
  return rank < 0 ? RULES.length : rank;
}
