import { join } from "node:path";
import type { TestInfo } from "@playwright/test";
import { verdictOf } from "../report/digest/verdict.js";
import { IMAGE_FIELDS, type ImageField, OUTPUTS } from "../report/output-names.js";
import type { CheckResult } from "../api.js";

/** Playwright's report shows its diff viewer for attachments whose names differ only in these endings. */
const ENDINGS: Record<ImageField, string> = { before: "expected", after: "actual", diff: "diff" };

/** Adds the run's report to the test, with the images of each comparison that is not the same. */
export async function attachRun(testInfo: TestInfo, name: string, { report, dir, exitCode }: CheckResult) {
  await testInfo.attach(`${name}/${OUTPUTS.html}`, { path: join(dir, OUTPUTS.html) });
  for (const comparison of report.comparisons.filter(({ status }) => status !== "same")) {
    for (const field of IMAGE_FIELDS) {
      const image = comparison[field];
      if (!image) continue;
      const stem = image.replace(`/${field}-`, "/").replace(/\.png$/, "");
      await testInfo.attach(`${name}/${stem}-${ENDINGS[field]}.png`, { path: join(dir, image) });
    }
  }

  // On a failure, the error message already says this. On a pass, annotate new and unstable shots so that they are not
  // taken for "same".
  if (exitCode !== 0) return;
  const { label, sentence } = verdictOf(report);
  const remarks = [...(report.status === "same" ? [] : [`${label}: ${sentence}`]), ...report.warnings];
  testInfo.annotations.push(...remarks.map((description) => ({ type: name, description })));
}
