import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, mergeTests } from "@playwright/test";
import { replaceIn } from "../../demo/changes/change.js";
import { collectionChange } from "../../demo/changes/out-of-sight.js";
import { CLI, killBrowserOf, ONE_SHOT, STACK_TRACE } from "../support/cli.js";
import { smallChange, test as withDemo } from "../support/demo.js";
import { STARTING_FILES, test as withDevProject } from "../support/dev-servers.js";
import { fingerprint, Repository } from "../support/repository.js";
import { startAtTerminal } from "../support/terminal.js";
import { gistOf, startWatch } from "../support/watch.js";

const test = mergeTests(withDemo, withDevProject);
const RUN = ["/dashboard/100", ...ONE_SHOT];
const TITLE = "src/dashboard/CardTitle.styled.tsx";
const spacing = (pixels) => ({
  [TITLE]: (text) => text.replace(/( {2}letter-spacing.*\n)?`;/, `  letter-spacing: ${pixels}px;\n\`;`),
});
const countOf = (text, said) => said.split(text).length - 1;
const ASIDE = "Setting aside";

test("each save gives a verdict on the same data, and the work is set aside once", async ({ demo, cli }) => {
  await demo.apply(smallChange);
  demo.backend.faults.movingData = true;
  demo.backend.setColorScheme("dark");
  const watch = startWatch(cli, RUN);
  expect(gistOf(await watch.next())).toBe("same");

  await demo.apply(spacing(1));
  expect(gistOf(await watch.next())).toBe("changed letter-spacing 1px");
  await watch.awaitSaying(/New.*letter-spacing/s);

  await demo.apply(spacing(2));
  expect(gistOf(await watch.next())).toBe("changed letter-spacing 2px");
  await watch.awaitSaying(/Still there.*letter-spacing/s);

  await demo.apply(replaceIn(TITLE, "`;", "`;;)"));
  await watch.awaitSaying("cannot compile");
  await demo.apply(replaceIn(TITLE, "  letter-spacing: 2px;\n`;;)", "`;"));
  expect(gistOf(await watch.next())).toBe("same");
  await watch.awaitSaying(/Mended.*letter-spacing/s);

  expect([countOf(ASIDE, watch.said()), watch.reports.length]).toEqual([1, 4]);
  expect(watch.said()).not.toContain("again:");
  expect(watch.said()).not.toContain("\x1b");
  expect(demo.backend.requests.filter(({ method }) => method === "PUT")).toEqual([]);
  // It holds no lock between saves.
  expect((await cli.run(["recover"])).code).toBe(0);

  const print = fingerprint(demo.root);
  watch.child.kill("SIGINT");
  const { code, output } = await watch.done;
  expect([code, fingerprint(demo.root), demo.backend.colorScheme()]).toEqual([130, print, "dark"]);
  expect(output).not.toMatch(STACK_TRACE);
});

for (const [what, interrupt, verdict] of [
  ["a save", (demo) => demo.apply(spacing(2)), "changed letter-spacing 2px"],
  ["a crash of the browser", (_demo, watch) => killBrowserOf(watch.child), "changed letter-spacing 1px"],
]) {
  test(`${what} during a comparison starts it again, with no report in between`, async ({ demo, cli }) => {
    await demo.apply(spacing(1));
    demo.backend.faults.hangingCard = true;
    const watch = startWatch(cli, ["/dashboard/1", ...ONE_SHOT, "--timeout", "150"]);
    await expect.poll(() => demo.backend.requests.some(({ path }) => path.endsWith("/query"))).toBe(true);

    demo.backend.faults.hangingCard = false;
    await interrupt(demo, watch);

    expect(gistOf(await watch.next())).toBe(verdict);
  });
}

test("it outlives its session, browser and dev server, follows the base, and refuses a backend change", async ({
  demo,
  cli,
}) => {
  await demo.apply(spacing(1));
  const watch = startWatch(cli, RUN);
  await watch.next();

  demo.backend.reset();
  await demo.apply(spacing(2));
  expect(gistOf(await watch.next())).toBe("changed letter-spacing 2px");
  expect(watch.said()).toContain("Signing in again");

  killBrowserOf(watch.child);
  await demo.apply(spacing(3));
  expect(gistOf(await watch.next())).toBe("changed letter-spacing 3px");
  expect(watch.said()).toContain("Starting the browser again");

  await demo.devServer.stop();
  await demo.apply(spacing(4)).catch(() => {});
  await demo.devServer.start();
  expect(gistOf(await watch.next())).toBe("changed letter-spacing 4px");
  expect(watch.said()).toContain('Freezing "before" again: the dev server has restarted');

  new Repository(demo.root).git("commit", "--all", "--message=Space the title");
  await watch.next();
  await demo.apply(spacing(5));
  expect((await watch.next()).comparisons[0].causes).toMatchObject([{ before: "4px", after: "5px" }]);
  expect(watch.said()).toContain('Freezing "before" again: the base has moved');

  // No copy of a build can show a change to the backend, so there must be no verdict on one.
  const verdicts = watch.reports.length;
  await demo.apply({ "src/api.clj": "(ns api)" }, spacing(6));
  await watch.awaitSaying("Run without --watch");
  expect(watch.reports).toHaveLength(verdicts);
});

for (const kind of ["rspack", "vite"]) {
  test(`${kind}: an ignored stylesheet is on both sides, and a file can join the change`, async ({
    devProject,
    cli,
  }) => {
    const main = `import "./local.css";\n${STARTING_FILES["src/main.js"]}`;
    const files = { ".gitignore": "local.css", "src/local.css": "h1 { margin: 1px }", "src/main.js": main };
    const { root, appUrl, write } = await devProject(kind, { files });
    await write({ "src/main.js": `${main}console.debug(1);\n` });
    const watch = startWatch(cli, ["/", "--url", appUrl, ...ONE_SHOT], { cwd: root });
    expect(gistOf(await watch.next())).toBe("same");

    await write({ "src/style.css": STARTING_FILES["src/style.css"].replace("24px", "25px") });
    expect(gistOf(await watch.next())).toBe("changed font-size 25px");
    expect(countOf(ASIDE, watch.said())).toBe(1);

    await write({ "src/local.css": "h1 { margin: 30px }", "src/style.css": STARTING_FILES["src/style.css"] });
    await watch.awaitSaying('Freezing "before" again: src/local.css has changed');
    expect(gistOf(await watch.next())).toBe("same");
  });
}

test("with no page, it finds the change once and stays with it", async ({ demo, cli }) => {
  const watch = startWatch(cli, ONE_SHOT);
  expect((await watch.next()).comparisons).toEqual([]);

  await demo.apply(collectionChange);
  const first = await watch.next();
  await demo.apply(spacing(1));
  const { status, search } = await watch.next();

  expect([first.status, status, search.notFound]).toEqual(["changed", "changed", []]);
  expect(search.chosen.flatMap(({ shows }) => shows)).toContain("Title");
});

test("kill -9 while it freezes loses nothing, and the next watch puts the work back", async ({ demo, cli }) => {
  await demo.apply(smallChange);
  const print = fingerprint(demo.root);
  await demo.devServer.holdBuilds();
  const killed = startWatch(cli, RUN);
  await expect.poll(() => existsSync(join(demo.root, "notes.txt"))).toBe(false);
  process.kill(-killed.child.pid, "SIGKILL");
  await killed.done;
  await demo.devServer.releaseBuilds();

  expect(gistOf(await startWatch(cli, RUN).next())).toBe("same");
  expect(fingerprint(demo.root)).toEqual(print);
});

test("at a terminal, r runs again, an open report follows and keeps its place, and q quits", async ({
  demo,
  cli,
  page,
}) => {
  await demo.apply(spacing(1));
  const out = join(cli.folder, "watched");
  // With --json the summary goes to standard error, which the screen shows.
  const args = [CLI, ...RUN, "--watch", "--json", "--out", out];
  const terminal = startAtTerminal(args, { cwd: demo.root, env: cli.environment() });
  const awaitIdle = (times) => expect.poll(() => countOf("Press r", terminal.screen())).toBe(times);

  await terminal.typeAfter("Press r to run again", "r");
  await awaitIdle(2);
  expect(terminal.screen()).toContain("Still there");

  const [url] = /http:\/\/127\.0\.0\.1:\d+\/[\w-]+\//.exec(terminal.screen().split("Live:")[1]);
  await page.setViewportSize({ width: 900, height: 300 });
  await page.goto(url);
  await page.evaluate(() => scrollTo(0, 120));
  await demo.apply(spacing(2));
  await awaitIdle(3);
  await expect(page.getByText("letter-spacing: 2px").first()).toBeVisible();
  await expect.poll(() => page.evaluate(() => scrollY)).toBe(120);
  for (const path of ["/", "/index.html", "..%2Fstate", "report.json"])
    expect((await fetch(new URL(path, url))).status).toBe(404);
  expect(readFileSync(join(out, "index.html"), "utf8")).not.toMatch(/EventSource|connect-src/);

  await terminal.typeAfter("", "q");
  expect(await terminal.exitCode).toBe(1);
});

test("a before that is not from git is refused", async ({ cli }) => {
  const { code, output } = await cli.run([...RUN, "--watch", "--baseline", "none"]);
  expect([code, output]).toEqual([
    2,
    expect.stringContaining("--watch cannot be used with --before-url or --baseline"),
  ]);
});
