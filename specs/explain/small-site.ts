// A page and one stylesheet, `app.css`, served as they are on each side in turn.
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test as base } from "@playwright/test";
import { createRecorder } from "../../src/explain/recorder.js";
import { explain, shoot } from "./shoot.js";

const HEAD = `<!doctype html><style>body { margin: 0; font: 14px sans-serif }</style><link rel="stylesheet" href="/app.css">`;

export async function serve(respond) {
  const server = createServer(respond);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = () => (server.closeAllConnections(), server.close());
  return { url: `http://127.0.0.1:${server.address().port}`, stop };
}

let sharedPage;

export const test = base.extend({
  // One tab serves a worker's specs, since starting a renderer costs more than any of them.
  page: async ({ browser }, use) => {
    if (sharedPage?.isClosed() !== false) sharedPage = await browser.newPage({ viewport: { width: 400, height: 300 } });
    await use(sharedPage);
    await Promise.all([sharedPage.emulateMedia({ colorScheme: "light" }), sharedPage.context().clearCookies()]);
    await sharedPage.goto("about:blank");
  },

  dir: async ({}, use) => {
    const dir = await mkdtemp(join(tmpdir(), "mb-visual-explain-"));
    await use(dir);
    await rm(dir, { recursive: true, force: true });
  },

  /** `files` maps a path to its text, and may be replaced. */
  site: async ({}, use) => {
    const site = { url: "", files: {}, requests: [] };
    const { url, stop } = await serve((request, response) => {
      site.requests.push(request);
      const text = site.files[request.url];
      const type = request.url.endsWith(".css") ? "text/css" : "text/html";
      response.writeHead(text === undefined ? 404 : 200, { "content-type": `${type}; charset=utf-8` }).end(text);
    });
    await use(Object.assign(site, { url }));
    stop();
  },

  /** `html` and `css` are each one text for both sides, or `[before, after]`. Gives one result for each theme. */
  compare: async ({ page, site, dir }, use) => {
    await use(async ({ html, css, state = "default", themes = ["light"], changes = undefined }) => {
      const [htmls, sheets] = [html, css].map((given) => (Array.isArray(given) ? given : [given, given]));
      changes ??= [{ path: "src/app.css", before: sheets[0], after: sheets[1], status: "modified" }];
      const shots = [];
      for (const [at, side] of ["before", "after"].entries()) {
        site.files = { "/": HEAD + htmls[at], "/app.css": sheets[at] };
        const recorder = await createRecorder(page, { dir, root: undefined, changes, side });
        await page.goto(site.url);
        for (const colorScheme of themes) {
          await page.emulateMedia({ colorScheme });
          shots.push(await shoot(page, recorder, dir, `page/${side}-${colorScheme}`, state));
        }
        await recorder.close();
      }
      const explained = themes.map((theme, at) => ({
        theme,
        viewport: "desktop",
        ...explain(shots[at], shots[themes.length + at], changes),
      }));
      return { ...explained[0], shots: explained, changes };
    });
  },
});

/** A cause on one line. */
export function brief({ kind, element, count, property, before, after, source }) {
  const values = before === null ? "" : ` ${before} → ${after}`;
  const where = source ? ` @${source.line}${source.side ? " before" : ""}` : "";
  return `${element}${count > 1 ? ` ×${count}` : ""} ${property ?? kind}${values}${where}`;
}
