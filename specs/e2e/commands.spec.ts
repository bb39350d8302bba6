import { chmodSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "@playwright/test";
import { faithfulMigration } from "../../demo/changes/faithful-migration.js";
import { hardCodedTitleColor } from "../../demo/changes/slips.js";
import { ONE_SHOT, STACK_TRACE } from "../support/cli.js";
import { test } from "../support/demo.js";
import { fingerprint } from "../support/repository.js";
import { file, startSite } from "../support/site.js";

for (const [args, exitCode, text] of [
  [["--help"], 0, "Exit codes"],
  [["--no-such-flag"], 2, "unknown option"],
  [["/", "--theme", "drak"], 2, "dark"],
  [["--baseline", "a"], 2, "There are no pages"],
  [["/"], 2, "not in a git checkout"],
]) {
  test(`${args.join(" ")} answers without loading Playwright`, async ({ cli }) => {
    const { code, output } = await cli.run(args, { env: { NODE_DEBUG: "module" } });
    expect([code, output.includes(text)]).toEqual([exitCode, true]);
    expect(output, "Node lists what it loads").toMatch(/^MODULE \d+: /m);
    expect(/playwright-core\/lib/.test(output)).toBe(false);
  });
}

test("doctor says that all is well, and changes nothing", async ({ demo, cli }) => {
  await demo.apply({ "notes.txt": "Not yet added." });
  const before = fingerprint(demo.root);

  const { code, stdout } = await cli.run(["doctor", "/dashboard/1", "--open"]);

  expect(stdout.match(/^✓ \w+( \w+)?/gm)).toEqual(["✓ Browser", "✓ Git", "✓ Server", "✓ Credentials", "✓ Dev server"]);
  expect(code).toBe(0);
  expect(fingerprint(demo.root)).toEqual(before);
  expect(demo.backend.requests.filter(({ method }) => method === "PUT")).toEqual([]);
});

test("doctor does not take a slow server for one that is down", async ({ cli }) => {
  const site = await startSite({ "/": file("text/html", "<p>Compiled on request", 2500) });

  const { code, stdout } = await cli.run(["doctor", "--url", site.url, "--baseline", "none"]);
  site.stop();

  expect([code, stdout]).toEqual([0, expect.stringContaining("✓ Server")]);
});

test("doctor names every problem, each with its fix", async ({ demo, cli }) => {
  await demo.devServer.stop();
  const env = { MB_VISUAL_BROWSER: "/no/such/browser", MB_VISUAL_PASSWORD: "wrong-password" };

  const { code, output } = await cli.run(["doctor"], { cwd: cli.folder, env });

  expect(output).toMatch(
    /✗ Browser .*no\/such\/browser.*✗ Git .*--baseline.*✓ Server.*✗ Credentials .*MB_VISUAL_PASSWORD.*✗ Dev server/,
  );
  expect(output).not.toMatch(STACK_TRACE);
  expect(code).toBe(2);
});

test("doctor blames the flag that named a browser, and says only once that the server is down", async ({ cli }) => {
  const { url, stop } = await startSite({});
  stop();

  const { output } = await cli.run(["doctor", "--url", url, "--browser-path", "/no/such/browser"]);

  expect(output).toContain('--browser-path is "/no/such/browser"');
  expect(output.match(/nothing is listening/g)).toHaveLength(1);
});

test("lint needs no server, and fails on a finding", async ({ demo, cli }) => {
  await demo.apply(faithfulMigration);
  await demo.backend.stop();
  expect(await cli.run(["lint"])).toMatchObject({ code: 0, stdout: "0 problems in 18 changed files against HEAD.\n" });

  await demo.apply(hardCodedTitleColor.change);
  const { code, stdout } = await cli.run(["lint", "--base", "main"]);
  expect(stdout).toMatch(/^src\/dashboard\/CardTitle\.module\.css:\d+ {2}raw-color/m);
  expect(code).toBe(1);

  await demo.apply({ "mb-visual-check.config.json": '{ "disabledRules": ["raw-color"] }' });
  expect(await cli.run(["lint"])).toMatchObject({ code: 0, stdout: expect.not.stringContaining("raw-color") });
});

test("a finding fails the run only when asked, and --open opens the report", async ({ demo, cli }) => {
  await demo.apply(faithfulMigration, hardCodedTitleColor.change);
  const opened = join(cli.folder, "opened");
  // macOS runs `open` from the PATH. On Linux with no desktop, xdg-open runs $BROWSER.
  writeFileSync(join(cli.folder, "open"), '#!/bin/sh\nprintf %s "$1" > "$OPENED"\n');
  chmodSync(join(cli.folder, "open"), 0o755);
  const noDesktop = { XDG_CURRENT_DESKTOP: "X-Generic", DISPLAY: undefined, WAYLAND_DISPLAY: undefined };
  const env = { ...noDesktop, PATH: cli.folder + delimiter + process.env.PATH, BROWSER: "open", OPENED: opened };

  const shard = await cli.run(["/dashboard/100", ...ONE_SHOT, "--shard", "1/1"]);
  expect([shard.code, shard.report.status, shard.report.findings.map(({ rule }) => rule)]).toEqual([
    0,
    "same",
    expect.arrayContaining(["raw-color"]),
  ]);

  const out = join(cli.folder, "a $(b) 'c'");
  expect((await cli.run(["merge", shard.out, "--fail-on-findings", "--open", "--out", out], { env })).code).toBe(1);
  const expected = pathToFileURL(join(out, "index.html")).href;
  await expect.poll(() => existsSync(opened) && readFileSync(opened, "utf8")).toBe(expected);
});
