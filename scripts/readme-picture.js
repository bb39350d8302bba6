// Regenerates docs/report.png from the report that `npm run demo` writes.
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { chromium } from "@playwright/test";
import { findBrowser } from "../dist/capture/find-browser.js";

const report = new URL("../reports/demo/index.html", import.meta.url);
const picture = fileURLToPath(new URL("../docs/report.png", import.meta.url));

if (!existsSync(report)) {
  console.error("There is no reports/demo/index.html to take a picture of.\nRun `npm run demo` first.");
  process.exit(1);
}

const browser = await chromium.launch({ executablePath: await findBrowser("chromium", process.env.MB_VISUAL_BROWSER) });
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 883 }, deviceScaleFactor: 1.5 });
  await page.goto(report.href);
  await page.screenshot({ path: picture });
  console.log(`Wrote ${picture}`);
} finally {
  await browser.close();
}
