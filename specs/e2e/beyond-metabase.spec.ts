import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, mergeTests } from "@playwright/test";
import { ONE_SHOT, test as withCli, verdicts } from "../support/cli.js";
import { STARTING_FILES, test as withDevProject } from "../support/dev-servers.js";
import { fingerprint, makeRepository } from "../support/repository.js";
import { startSite } from "../support/site.js";

const test = mergeTests(withCli, withDevProject);
const RECOLOURED = { "src/style.css": STARTING_FILES["src/style.css"].replace("#f2f3f4", "#f2f3f5") };

for (const kind of ["vite", "webpack"]) {
  test(`${kind}: a dark-only change is found, with its line`, async ({ devProject, cli }) => {
    const { root, appUrl, write } = await devProject(kind);
    await write(RECOLOURED);
    const before = fingerprint(root);

    const { code, report } = await cli.run(["/", "--url", appUrl, "--viewport", "narrow", "--no-states"], {
      cwd: root,
    });

    expect(verdicts(report)).toEqual({ "light-narrow": "same", "dark-narrow": "changed" });
    expect(report.comparisons[1].causes).toMatchObject([
      { property: "color", source: { file: "src/style.css", line: 3 } },
    ]);
    expect([code, report.run.codeDiffers]).toEqual([1, true]);
    expect(fingerprint(root)).toEqual(before);
  });
}

test("a watcher that never notices cannot give same", async ({ devProject, cli }) => {
  const { root, appUrl, write } = await devProject("rspack", { watcherDelay: "deaf" });
  await write(RECOLOURED);

  const { code, output } = await cli.run(["/", "--url", appUrl, ...ONE_SHOT, "--timeout", "20"], { cwd: root });

  expect(output).toMatch(/did not rebuild when src\/style\.css changed.*Restart the dev server/);
  expect(code).toBe(2);
});

test("a rebuild command that was behind the files at first, and a server that lets the browser cache", async ({
  cli,
}) => {
  const repository = makeRepository({
    ".gitignore": "built.css",
    "style.css": "p { color: red }",
    // Its first run leaves the old build in place, as a watcher would that missed the last save.
    "mb-visual-check.config.json": '{ "rebuild": "test -e ../ran && cp style.css built.css; touch ../ran" }',
  });
  const site = await startSite({
    "/": '<link rel="stylesheet" href="/built.css"><p>Text',
    "/built.css": (response) =>
      response
        .writeHead(200, { "content-type": "text/css", "cache-control": "max-age=9999" })
        .end(repository.read("built.css")),
  });
  try {
    repository.write({ "style.css": "p { color: blue }", "built.css": "p { color: red }" });

    const { report } = await cli.run(["/", "--url", site.url, ...ONE_SHOT], { cwd: repository.root });

    expect(report.comparisons).toMatchObject([
      { status: "changed", causes: [{ before: "#ff0000", after: "#0000ff" }] },
    ]);
    expect(repository.read("built.css")).toBe("p { color: blue }");
  } finally {
    site.stop();
    repository.remove();
  }
});

test("a browser from `playwright run-server`", async ({ cli, launchOptions }) => {
  const playwright = join(createRequire(import.meta.url).resolve("@playwright/test"), "../cli.js");
  const server = spawn(process.execPath, [playwright, "run-server", "--unsafe", "--host", "127.0.0.1", "--port", "0"]);
  const sites = [await startSite({ "/": "<p>Text" }), await startSite({ "/": '<p style="color: red">Text' })];
  try {
    const [address] = /ws:\S+/.exec(String((await once(server.stdout, "data"))[0]));
    const args = ["/", "--before-url", sites[0].url, "--url", sites[1].url, ...ONE_SHOT, "--browser-server", address];

    const { report } = await cli.run(args, { env: { MB_VISUAL_BROWSER: launchOptions.executablePath } });

    expect(report.comparisons).toMatchObject([{ status: "changed", causes: [{ property: "color" }] }]);
    expect(readFileSync(join(cli.folder, "run-1/index.html"), "utf8")).not.toContain(address);
  } finally {
    server.kill();
    for (const site of sites) site.stop();
  }
});

test("a storage state that is no such thing is refused unquoted", async ({ cli }) => {
  const site = await startSite({ "/": "Home" });
  writeFileSync(join(cli.folder, "state.json"), "session=do-not-print");

  const { code, output } = await cli
    .run(["/", "--url", site.url, "--baseline", "none", "--storage-state", "state.json"])
    .finally(site.stop);

  expect([code, output]).toEqual([2, expect.stringContaining("is not a Playwright storage state")]);
  expect(output).not.toContain("do-not-print");
});

test("an app that is loaded anew for each theme has the errors of every load compared", async ({ cli }) => {
  const page = (inLight) => `Text<script>if (matchMedia("(prefers-color-scheme: light)").matches) ${inLight}</script>`;
  const sites = [await startSite({ "/": page("0") }), await startSite({ "/": page("null.x") })];
  const args = ["/", "--before-url", sites[0].url, "--url", sites[1].url, "--viewport", "narrow", "--no-states"];

  const { report } = await cli.run(args).finally(() => sites.forEach((site) => site.stop()));

  expect(report.findings).toMatchObject([{ rule: "page-error", message: expect.stringContaining("TypeError") }]);
});
