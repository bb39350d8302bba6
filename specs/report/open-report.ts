import { copyFile, mkdir } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { writeRun } from "./sample-run.js";

/** Opens index.html alone in an empty folder. The list that it returns collects every request and complaint. */
export async function openReport(page, dir, report, { hash = "", ...options } = {}) {
  await writeRun(dir, report, options);
  await mkdir(join(dir, "alone"));
  await copyFile(join(dir, "index.html"), join(dir, "alone/index.html"));
  const url = pathToFileURL(join(dir, "alone/index.html")).href;
  const trouble = [];
  page.on("request", (request) => request.url().startsWith(url) || trouble.push(request.url()));
  page.on("console", (message) => trouble.push(message.text()));
  page.on("pageerror", (error) => trouble.push(error.message));
  await page.goto(url + hash);
  return trouble;
}
