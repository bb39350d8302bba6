import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Report } from "../model/report.js";
import { writeHtml } from "./html/write-html.js";
import { renderJunit } from "./junit.js";
import { renderMarkdown } from "./markdown.js";
import { OUTPUTS } from "./output-names.js";
import { renderContactSheet } from "./overview/contact-sheet.js";

/** Writes every output of a run into `dir`, which already holds its images. No browser is needed. */
export async function writeReports(report: Report, dir: string, options: { budgetBytes: number }): Promise<void> {
  const write = (name: string, content: string | Buffer) => writeFile(join(dir, name), content);
  // All are awaited even after a failure, so that nothing is still writing when the caller clears the folder away.
  const results = await Promise.allSettled([
    renderContactSheet(report, dir).then((png) => write(OUTPUTS.overview, png)),
    writeHtml(report, dir, options.budgetBytes),
    write(OUTPUTS.json, `${JSON.stringify(report, null, 2)}\n`),
    write(OUTPUTS.markdown, renderMarkdown(report)),
    write(OUTPUTS.junit, renderJunit(report)),
  ]);
  for (const result of results) if (result.status === "rejected") throw result.reason;
}
