// Servers that report no builds, as `next dev` does not.
import { randomUUID } from "node:crypto";
import { expect } from "@playwright/test";
import { ONE_SHOT, test as base } from "../support/cli.js";
import { fingerprint, makeRepository } from "../support/repository.js";
import { documentOf, startSite } from "../support/site.js";

const square = (colour) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20"><rect width="20" height="20" fill="${colour}"/></svg>`;
const START = { "style.scss": "p { color: red }", "view.txt.html": "<p>Text</p>", "logo.svg": square("red") };

const test = base.extend({
  /** It keeps serving the old build for `buildMs`. Every page has new tokens, and new addresses for its files. */
  project: async ({ cli }, use) => {
    const repository = makeRepository(START);
    const project = { repository, buildMs: 0 };
    const builds = new Map();
    const built = (name) => {
      const text = repository.read(name);
      const { served = text, pending, since } = builds.get(name) ?? {};
      const began = pending === text ? since : Date.now();
      builds.set(name, { served: Date.now() - began >= project.buildMs ? text : served, pending: text, since: began });
      return builds.get(name).served;
    };
    const send = (type, read) => (response) => response.writeHead(200, { "content-type": type }).end(read());
    let resized;
    const site = await startSite({
      "/": send("text/html", () =>
        documentOf(`<link rel="stylesheet" href="/built.css?v=${Date.now()}&r=${randomUUID()}">
          <script>"${randomUUID()}"</script><input type="hidden" value="${randomUUID()}">
          ${built("view.txt.html")}<img src="/_next/image?url=%2Flogo.svg&w=32"><i hidden>${Date.now()}</i>`),
      ),
      "/built.css": send("text/css", () => `/* Built. */ ${built("style.scss")}`),
      "/logo.svg": send("image/svg+xml", () => repository.read("logo.svg")),
      "/_next/image": send("image/svg+xml", () => (resized ??= repository.read("logo.svg"))),
    });
    const run = (...flags) => cli.run(["/", "--url", site.url, ...ONE_SHOT, ...flags], { cwd: repository.root });
    await use(Object.assign(project, { run }));
    site.stop();
    repository.remove();
  },
});

test("a slow build is waited for, although an edited image is served at once", async ({ project }) => {
  project.repository.write({ "style.scss": "p { color: blue }", "logo.svg": square("blue") });
  project.buildMs = 5000;
  const print = fingerprint(project.repository.root);

  const { code, report } = await project.run();

  expect(report.comparisons[0].causes.map(({ source }) => source?.file).sort()).toEqual(["logo.svg", "style.scss"]);
  expect([code, fingerprint(project.repository.root)]).toEqual([1, print]);
});

test("new markup alone proves the swap", async ({ project }) => {
  project.repository.write({ "view.txt.html": '<p class="text">Text</p>' });

  const { code, report } = await project.run();

  expect([code, report.status, report.run.codeDiffers]).toEqual([0, "same", true]);
});

test("a static build is never same, however its tokens vary", async ({ project }) => {
  project.repository.write({ "style.scss": "p { color: blue }" });
  project.buildMs = Infinity;

  const { code, output, report } = await project.run("--timeout", "15");

  expect(output).toMatch(/served nothing new in the 5 s.*static build/);
  expect([code, report.comparisons[0].status]).toEqual([2, "error"]);
});

test("--watch is refused", async ({ project }) => {
  const { code, output } = await project.run("--watch");

  expect([code, output]).toEqual([2, expect.stringContaining("needs a dev server that reports its builds")]);
});
