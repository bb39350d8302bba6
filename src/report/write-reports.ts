import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Report } from "../model/report.js";
import { renderJunit } from "./junit.js";
import { renderMarkdown } from "./markdown.js";
import { OUTPUTS } from "./output-names.js";

/** Writes every output of a run into `dir`, which already holds its images. No browser is needed. */
export async function writeReports(report: Report, dir: string, _options: { budgetBytes: number }): Promise<void> {
  await writeFile(join(dir, OUTPUTS.json), `${JSON.stringify(report, null, 2)}\n`);
  await writeFile(join(dir, OUTPUTS.markdown), renderMarkdown(report));
  await writeFile(join(dir, OUTPUTS.junit), renderJunit(report));
}
