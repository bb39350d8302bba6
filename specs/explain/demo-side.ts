import { execFile } from "node:child_process";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { createRecorder } from "../../src/explain/recorder.js";
import { shoot } from "./shoot.js";

// Tall enough for all of the dashboard.
const VIEWPORTS = { desktop: { width: 1280, height: 1500 }, narrow: { width: 640, height: 2900 } };

/** The files that these changes touch, as they are committed and as they are now. */
export function fileChanges(demo, ...changes) {
  const paths = [...new Set(changes.flatMap(Object.keys))];
  const committed = (path) => promisify(execFile)("git", ["show", `HEAD:${path}`], { cwd: demo.root });
  return Promise.all(
    paths.map(async (path) => {
      const before = await committed(path).then(
        ({ stdout }) => stdout,
        () => null,
      );
      const after = await readFile(join(demo.root, path), "utf8").catch(() => null);
      return { path, before, after, status: before === null ? "added" : after === null ? "deleted" : "modified" };
    }),
  );
}

/** Shoots the demo's dashboard as it is served now. `names` are such as "dark-narrow-hover". */
export async function shootDashboard(browser, demo, options, names) {
  const context = await browser.newContext({ reducedMotion: "reduce", bypassCSP: true });
  const { MB_VISUAL_USERNAME: username, MB_VISUAL_PASSWORD: password } = demo.env;
  await context.request.post(`${demo.url}/api/session`, { data: { username, password } });
  const page = await context.newPage();
  const recorder = await createRecorder(page, { root: demo.root, ...options });
  await page.goto(`${demo.url}/dashboard/1`);
  await page.locator("[data-testid=chart-container] svg").nth(2).waitFor();
  await page.waitForFunction(() => !document.querySelector("[data-testid=loading-indicator]"));
  // The header slides on a timer.
  await page.addStyleTag({
    content:
      "[data-testid=revision-history-button] { display: none } h1 { transform: none !important } * { transition: none !important }",
  });

  const shots = {};
  for (const name of names) {
    const [colorScheme, viewport, state] = name.split("-");
    await page.setViewportSize(VIEWPORTS[viewport]);
    await page.emulateMedia({ colorScheme });
    await page.waitForSelector(`html[data-mantine-color-scheme=${colorScheme}]`);
    await page.waitForFunction(
      () =>
        document.fonts.status === "loaded" &&
        [...document.querySelectorAll("[data-testid=chart-container]")].every((chart) => {
          const { width, height } = chart.querySelector("svg").getBoundingClientRect();
          return width === chart.clientWidth && height === chart.clientHeight;
        }),
    );
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    shots[name] = await shoot(page, recorder, options.dir, `dashboard-1/${options.side}-${name}`, state);
  }
  await recorder.close();
  await context.close();
  return shots;
}
