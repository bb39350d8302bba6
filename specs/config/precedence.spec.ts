import { dirname, join } from "node:path";
import { expect } from "@playwright/test";
import { withPages } from "../../src/config/pages.js";
import { JSON_CONFIG, pathsOf, test, TS_CONFIG } from "./fixtures.js";

test("with nothing said, the comparison is exact and covers both themes and widths", async ({ project }) => {
  const settings = await project.settings([], { cwd: "frontend" });
  expect(settings).toMatchObject({
    url: "http://localhost:3000",
    before: { kind: "git" },
    pages: [],
    themes: ["light", "dark"],
    viewports: [
      { name: "desktop", width: 1280, height: 900, scale: 1 },
      { name: "narrow", width: 640, height: 900, scale: 1 },
    ],
    states: true,
    replay: true,
    sharedAccount: false,
    locale: "en-US",
    timeZone: "UTC",
    maxHeight: 8000,
    timeoutMs: 60_000,
    reportBudgetBytes: 25_000_000,
    tolerance: { threshold: 0, pixels: 0 },
    failOn: "changed",
  });
  expect(dirname(settings.out)).toBe(join(project.root, "reports/visual-check"));
});

test("two runs that start together get their own folders", async ({ project }) => {
  const [first, second] = await Promise.all([project.settings(), project.settings()]);
  expect(first.out).not.toBe(second.out);
});

test("every flag reaches its setting, and none swallows a page", async ({ project }) => {
  const settings = await project.settings(
    "--url localhost:4000/bi/ --app generic --storage-state s.json --rebuild make --no-replay --base main " +
      "--collection 12-sales --shard 2/3 --theme DARK,dark /a --viewport narrow,800x600 --viewport phone=390x844@2 /b " +
      "--no-states --mask a,b /c --mask i --hide .h --crop main --wait-for .w --wait-for-text Hi /d --max-height 900 " +
      "--timeout 500ms --browser firefox --browser-path ./ff --browser-server ws://127.0.0.1:1/ --locale de_de " +
      "--time-zone europe/berlin --fail-on never --fail-on-findings --allow-empty --tolerance-threshold .1 " +
      "--tolerance-pixels 3 --out o --report-budget 1.5 --json --open --verbose",
  );
  expect(pathsOf(settings)).toEqual(["/a", "/b", "/c", "/d"]);
  expect(settings).toMatchObject({
    url: "http://localhost:4000/bi",
    app: "generic",
    storageState: join(project.root, "s.json"),
    rebuild: "make",
    replay: false,
    before: { kind: "git", base: "main" },
    collection: "12",
    shard: { index: 2, total: 3 },
    sharedAccount: true,
    themes: ["dark"],
    viewports: [{ name: "narrow" }, { name: "800x600", height: 600 }, { name: "phone", width: 390, scale: 2 }],
    states: false,
    pageRules: { mask: ["a,b", "i"], hide: [".h"], crop: "main", waitFor: [".w"], waitForText: ["Hi"] },
    maxHeight: 900,
    timeoutMs: 500,
    browser: "firefox",
    browserPath: join(project.root, "ff"),
    browserServer: "ws://127.0.0.1:1/",
    locale: "de-DE",
    timeZone: "Europe/Berlin",
    failOn: "never",
    failOnFindings: true,
    allowEmpty: true,
    tolerance: { threshold: 0.1, pixels: 3 },
    out: join(project.root, "o"),
    reportBudgetBytes: 1_500_000,
  });
});

test("a timeout is in seconds unless it has a unit", async ({ project }) => {
  for (const [typed, ms] of Object.entries({ 90: 90_000, 0.5: 500, "30s": 30_000, "2m": 120_000 })) {
    expect((await project.settings(["--timeout", typed])).timeoutMs).toBe(ms);
  }
});

test("flags and options beat the environment, which beats the file", async ({ project }) => {
  project.config({ url: "http://localhost:1" });
  const env = { MB_VISUAL_URL: "http://localhost:2" };
  const urlOf = async (...input) => (await project.settings(...input)).url;
  expect(await urlOf([], { env: { MB_VISUAL_URL: "" } })).toBe("http://localhost:1");
  expect(await urlOf([], { env })).toBe("http://localhost:2");
  expect(await urlOf("--url http://localhost:3", { env })).toBe("http://localhost:3");
  expect(await urlOf([], { env, overrides: { url: "http://localhost:4" } })).toBe("http://localhost:4");
});

test("a flag that was not given leaves the file's value alone", async ({ project }) => {
  project.config({ states: false, replay: false, baseline: "old", tolerance: { pixels: 5, threshold: 0.2 } });
  expect(await project.settings()).toMatchObject({ states: false, replay: false, before: { kind: "baseline" } });
  expect(await project.settings("--states --replay --since yesterday --tolerance-pixels 0")).toMatchObject({
    states: true,
    replay: true,
    before: { kind: "git", since: "yesterday" },
    tolerance: { pixels: 0, threshold: 0.2 },
  });
});

test("the config is found up to the repository root, and its paths are relative to it", async ({ project }) => {
  project.config({ out: "shots", pagesFrom: "pages.txt", rebuild: "make" });
  project.write("pages.txt", "/a");
  expect(await project.settings([], { cwd: "frontend/src" })).toMatchObject({
    out: join(project.root, "shots"),
    rebuildCwd: project.root,
    ownFiles: [join(project.root, JSON_CONFIG), join(project.root, "pages.txt")],
  });

  project.write("nested/.git/HEAD", "");
  expect((await project.settings([], { cwd: "nested" })).ownFiles).toEqual([]);
  expect((await project.settings("--no-config")).ownFiles).toEqual([]);
  expect((await project.settings([], { overrides: { config: false } })).ownFiles).toEqual([]);
  expect(pathsOf(await project.settings(`--config ../${JSON_CONFIG}`, { cwd: "nested" }))).toEqual(["/a"]);
});

test("--viewport can name those of the file", async ({ project }) => {
  project.config({ viewports: ["narrow=500x700", { name: "phone", width: 390, height: 844, scale: 3 }] });
  const settings = await project.settings("--viewport phone,narrow,desktop,phone");
  expect(settings.viewports.map(({ width }) => width)).toEqual([390, 500, 1280]);
  expect(settings.maxHeight).toBe(5333);
});

test("a page keeps its rules and scenarios, named on the command line or found in a collection", async ({
  project,
}) => {
  project.write(
    TS_CONFIG,
    `export default { mask: ".all", crop: "body", collection: 3, pages: ["/other",
      { path: "dashboard/1", mask: ".own", crop: "main", scenarios: { "Menu open": (page) => page.id, "menu/open": () => {}, "../..": () => {} } },
    ] };`,
  );
  const named = await project.settings("http://localhost:3000/dashboard/1 /new --mask .flag");
  expect(named.collection).toBeUndefined();
  expect(named.pages).toMatchObject([
    { path: "/dashboard/1", mask: [".all", ".own", ".flag"], crop: "main" },
    { path: "/new", mask: [".all", ".flag"], crop: "body", scenarios: [] },
  ]);
  const { scenarios } = named.pages[0];
  expect(await scenarios[0].steps({ id: 7 })).toBe(7);
  expect(new Set(scenarios.map(({ slug }) => slug)).size).toBe(3);
  for (const { slug } of scenarios) expect(slug).toMatch(/^[a-z][a-z\d-]*$/);

  const found = withPages(await project.settings("--collection 4 --crop nav"), ["/dashboard/1", "/b", "/b"]);
  expect(found.pages).toMatchObject([
    { folder: "dashboard-1", mask: [".all", ".own"], crop: "nav", scenarios: { length: 3 } },
    { folder: "b", mask: [".all"], crop: "nav" },
  ]);
});

for (const [what, value, isPath] of [
  ["a command", "chromium", false],
  ["a command, though a folder has its name", "firefox", false],
  ["a relative path", "bin/chromium", true],
  ["a file in the folder", "my-browser", true],
  ["a macOS app", "Chromium.app", true],
]) {
  test(`the browser can be ${what}, from any source`, async ({ project }) => {
    project.write("firefox/README", "");
    project.write("my-browser", "");
    const fromVariable = await project.settings([], { env: { MB_VISUAL_BROWSER: value } });
    const fromFlag = await project.settings(["--browser-path", value]);
    project.config({ browserPath: value });
    const found = [fromVariable, fromFlag, await project.settings()].map(({ browserPath }) => browserPath);
    expect(found).toEqual(Array(3).fill(isPath ? join(project.root, value) : value));
  });
}
