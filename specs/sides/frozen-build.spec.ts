import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test as base } from "@playwright/test";
import { assetsIn } from "../../src/rebuild/bundler-assets.js";
import { importsIn } from "../../src/rebuild/vite-modules.js";
import { differingModules, loadedDifferentCode } from "../../src/sides/compare-builds.js";
import { copyBuild } from "../../src/sides/frozen-build.js";
import { serveBuild } from "../../src/sides/serve-build.js";
import { withUnbundledFiles } from "../../src/sides/unbundled-files.js";
import { file, startSite } from "../support/site.js";

const TYPES = { js: "text/javascript", css: "text/css", map: "application/json", svg: "image/svg+xml" };

const test = base.extend({
  /** `freeze` serves the files, lists the first of them or all, and copies them. */
  server: async ({}, use, testInfo) => {
    const site = await startSite({});
    const root = testInfo.outputPath("checkout");
    const copying = { dir: testInfo.outputPath("builds"), origin: site.url, signal: new AbortController().signal };
    async function freeze(files, { listed = Object.keys(files), onDisk = {}, ...listing } = {}) {
      for (const path of Object.keys(site.routes)) delete site.routes[path];
      for (const [path, text] of Object.entries(files)) site.routes[path] = file(TYPES[path.split(".").at(-1)], text);
      mkdirSync(join(root, "public"), { recursive: true });
      for (const [path, text] of Object.entries(onDisk)) writeFileSync(join(root, path), text);
      const start = { files: listed.map((path) => ({ url: site.url + path })), keyOf: ({ url }) => url, ...listing };
      const changed = { root, paths: Object.keys(onDisk), appUrl: site.url };
      return withUnbundledFiles(await copyBuild(start, copying), changed, copying);
    }
    async function ask(build, other, path) {
      const answer = await serveBuild(build, other).answer({ url: site.url + path, method: "GET", headers: {} });
      return answer?.status === 200 ? readFileSync(answer.body.file, "utf8") : (answer?.status ?? "live");
    }
    await use({ url: site.url, freeze, ask });
    site.stop();
  },
});

const bundleOf = (modules, hash = "0123456789abcdef") =>
  Object.entries(modules)
    .map(([name, code]) => `"./src/${name}"(module) {\n${code}\n},\n`)
    .join("") + `hash = "${hash}"`;

test("a request is never answered with the other side's code", async ({ server }) => {
  const after = await server.freeze({ "/main.js": "new", "/added.js": "added" });
  const before = await server.freeze({ "/main.js": "old" });
  const paths = ["/main.js", "/added.js", "/main.js?raw", "/api/data"];
  expect(await Promise.all(paths.map((path) => server.ask(before, after, path)))).toEqual(["old", 404, 502, "live"]);
  expect(await Promise.all(paths.map((path) => server.ask(after, before, path)))).toEqual([
    "new",
    "added",
    502,
    "live",
  ]);
});

test("imports and the maps of stylesheets are copied too", async ({ server }) => {
  const files = {
    "/main.js": 'import("/lazy.js"); import "/main.js"',
    "/lazy.js": "lazy",
    "/app.css": "/*# sourceMappingURL=app.css.map */",
    "/app.css.map": "{}",
    "/unused.js": "",
  };
  const build = await server.freeze(files, { listed: ["/main.js", "/app.css", "/gone.js"], importsOf: importsIn });
  const copied = [...build.files.keys()].map((url) => new URL(url).pathname);
  expect(copied.sort()).toEqual(["/app.css", "/app.css.map", "/lazy.js", "/main.js"]);
});

test("a changed file that is served as it stands is frozen, under any query", async ({ server }) => {
  const side = (text) => server.freeze({ "/logo.svg": text }, { listed: [], onDisk: { "public/logo.svg": text } });
  const [after, before] = [await side("new"), await side("old")];
  expect(await server.ask(after, before, "/logo.svg?v=2")).toBe("new");
  expect(await differingModules({ before, after }, ["public/logo.svg"])).toEqual(["public/logo.svg"]);
});

test("a build that missed one of the changed files is no proof of it", async ({ server }) => {
  const map = (css) => JSON.stringify({ sources: ["webpack://app/./src/é.css"], sourcesContent: [css] });
  const side = (a, css, hash) =>
    server.freeze({ "/main.js": bundleOf({ "a.ts": a, "b.ts": "b" }, hash), "/app.css.map": map(css) });
  const builds = { after: await side("new", "p {}"), before: await side("old", "a {}", "fedcba9876543210") };
  expect(await differingModules(builds, ["src/a.ts", "src/b.ts", "src/é.css", "src/c.ts"])).toEqual([
    "src/a.ts",
    "src/é.css",
  ]);
});

test("only code that the pages loaded counts as different, and a build's hash does not", async ({ server }) => {
  const side = (lazy, hash) => server.freeze({ "/main.js": bundleOf({}, hash), "/lazy.js": lazy });
  const builds = { after: await side("new"), before: await side("old", "fedcba9876543210") };
  const loading = (...paths) => {
    const urls = paths.map((path) => server.url + path);
    return loadedDifferentCode(builds, { before: urls, after: urls });
  };
  expect([await loading("/main.js"), await loading("/main.js", "/lazy.js")]).toEqual([false, true]);
});

test.describe("a bundler's list of assets", () => {
  const compilation = (publicPath, ...names) =>
    `<h2>Compilation</h2>${names.map((name) => `<a href="${publicPath}${name}" target="_blank">${name}</a>`)}`;
  const list = (report) =>
    assetsIn(report, new URL("http://localhost:8080/ws"), [new URL("http://app.test/dist/main.js?1")]);

  test("is placed where the page's scripts are, without hot updates", () => {
    const report = compilation("", "main.js", "img/a.png", "main.1f.hot-update.js") + compilation("/sdk/", "embed.js");
    expect(list(report)).toEqual([
      "http://app.test/dist/main.js",
      "http://app.test/dist/img/a.png",
      "http://localhost:8080/sdk/embed.js",
    ]);
  });

  test("is of no use if it lacks the page's scripts, or is compiled lazily", () => {
    expect(list(compilation("", "other.js"))).toBeUndefined();
    expect(list(compilation("", "main.js", "src_page_lazy-compilation-proxy.js"))).toBeUndefined();
  });
});
