import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { allEnded } from "../common/abort.js";
import type { Report } from "../model/report.js";
import { writeHtml } from "./html/write-html.js";
import { renderJunit } from "./junit.js";
import { renderMarkdown } from "./markdown.js";
import { OUTPUTS } from "./output-names.js";
import { renderContactSheet } from "./overview/contact-sheet.js";

/** Writes every output of a run into `dir`, which already holds its images. No browser is needed. */
export async function writeReports(report: Report, dir: string, options: { budgetBytes: number }): Promise<void> {
  const write = (name: string, content: string | Buffer) => writeFile(join(dir, name), content);
  await allEnded([
    renderContactSheet(report, dir).then((png) => write(OUTPUTS.overview, png)),
    writeHtml(report, dir, options.budgetBytes),
    write(OUTPUTS.json, `${JSON.stringify(report, null, 2)}\n`),
    write(OUTPUTS.markdown, renderMarkdown(report)),
    write(OUTPUTS.junit, renderJunit(report)),
  ]);
}
