import { appendFile } from "node:fs/promises";
import { groupAlike } from "../common/grouping.js";
import { messageOf } from "../common/user-error.js";
import type { Report } from "../model/report.js";
import { renderMarkdown } from "../report/markdown.js";
import { annotation } from "./annotation.js";

/** Under GitHub Actions, adds the run to the job's summary and annotates its findings. It never fails a run. */
export async function announceToGitHub(
  report: Report,
  env: NodeJS.ProcessEnv,
  write: (text: string) => void,
): Promise<void> {
  if (env.GITHUB_ACTIONS !== "true") return;
  if (env.GITHUB_STEP_SUMMARY) {
    await appendFile(env.GITHUB_STEP_SUMMARY, `\n${renderMarkdown(report)}`).catch((error: unknown) => {
      const message = `The job summary could not be written: ${messageOf(error)}`;
      write(`${annotation("warning", message, { title: "mb-visual-check" })}\n`);
    });
  }
  // Every shard has the checklist's findings, so they are left for the merge to annotate once.
  if (report.run.shard) return;

  const repeats = groupAlike(report.findings, ({ rule, message, file, line }) => [rule, message, file, line]);
  for (const [{ rule, message, file, line, advice, page }] of repeats) {
    const text = page ? `${message} (${page})` : message;
    write(`${annotation(advice ? "notice" : "warning", text, { title: rule, file, line })}\n`);
  }
}
