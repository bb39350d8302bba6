// The procedure of Metabase's migration guide as a plain Playwright script, in one tab that signs in once. For each theme
// it sends the PUT and loads the page, then shoots both widths by resizing. It stashes, waits for the rebuild, does the same
// again, pops and restores the scheme. pixelmatch at its defaults stands in for the eye, and there is no report.
// The page is prepared by prepare-page.ts. Nothing waits for the rebuild that follows the pop.
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import pixelmatch from "pixelmatch";
import { PNG } from "pngjs";
import { openTab } from "./open-tab.js";
import { awaitCards, growToFit, settle } from "./prepare-page.js";
import { pop, rebuiltAfter, stash } from "./stash.js";
import { APP_URL, OUT, PAGE_URL, printVerdict, THEMES, VIEWPORTS } from "./task.js";

const SETTING = `${APP_URL}/api/setting/color-scheme`;

const { browser, page } = await openTab();
const setScheme = (value: string | null) => page.request.put(SETTING, { data: { value }, failOnStatusCode: true });

async function shoot(side: string): Promise<Map<string, Buffer>> {
  const shots = new Map<string, Buffer>();
  for (const theme of THEMES) {
    await setScheme(theme);
    for (const [index, { label, width, height }] of VIEWPORTS.entries()) {
      await page.setViewportSize({ width, height });
      await (index === 0 ? page.goto(PAGE_URL).then(() => settle(page)) : awaitCards(page));
      await growToFit(page);
      const name = `${theme}-${label}`;
      shots.set(name, await page.screenshot({ path: join(OUT, `${side}-${name}.png`), animations: "disabled" }));
    }
  }
  // An open page would reload itself when the server rebuilds.
  await page.goto("about:blank");
  return shots;
}

async function differs(name: string, beforePng: Buffer, afterPng: Buffer): Promise<boolean> {
  if (beforePng.equals(afterPng)) return false;
  const [before, after] = [PNG.sync.read(beforePng), PNG.sync.read(afterPng)];
  if (before.height !== after.height) return true;
  const diff = new PNG({ width: after.width, height: after.height });
  if (pixelmatch(before.data, after.data, diff.data, diff.width, diff.height) === 0) return false;
  await writeFile(join(OUT, `diff-${name}.png`), PNG.sync.write(diff));
  return true;
}

const ownScheme = await (await page.request.get(SETTING)).text();
const afterShots = await shoot("after");
await rebuiltAfter(stash);
const beforeShots = await shoot("before");
await pop();
await setScheme(ownScheme || null);
await browser.close();

const differing: string[] = [];
for (const [name, after] of afterShots) if (await differs(name, beforeShots.get(name)!, after)) differing.push(name);
printVerdict(differing);
