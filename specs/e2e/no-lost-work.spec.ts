// A run is caught at two moments: with the work set aside, by holding the dev server's build, and with the colour
// scheme switched, by a page whose cards never arrive.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { killBrowserOf, ONE_SHOT, STACK_TRACE } from "../support/cli.js";
import { smallChange, test as base } from "../support/demo.js";
import { fingerprint, Repository } from "../support/repository.js";

const RUN = ["/dashboard/100", ...ONE_SHOT];
const TITLE = "src/dashboard/CardTitle.tsx";

const test = base.extend({
  /** The user's work and colour scheme, and ways to start a run and catch it halfway. */
  work: async ({ demo, cli }, use) => {
    await demo.apply(smallChange);
    demo.backend.setColorScheme("dark");
    const repository = new Repository(demo.root);
    let print = fingerprint(demo.root);
    await use({
      repository,
      async whileStashed(args = RUN) {
        await demo.devServer.holdBuilds();
        const run = cli.start(args);
        await run.printed("Setting aside");
        await expect.poll(() => existsSync(join(demo.root, "notes.txt"))).toBe(false);
        await expect.poll(() => repository.read(TITLE)).not.toContain("Work in progress");
        expect(repository.git("stash", "list")).toContain("mb-visual-check recover");
        return run;
      },
      /** With a changed backend file the sides are shot in turn, so the work is aside and the scheme switched at once. */
      async whileStashedAndSwitched() {
        await demo.apply({ "src/api.clj": "(ns api)" });
        print = fingerprint(demo.root);
        const run = await this.whileStashed();
        expect(demo.backend.colorScheme()).toBe("light");
        return run;
      },
      async whileShooting() {
        demo.backend.faults.hangingCard = true;
        const run = cli.start(["/dashboard/1", ...ONE_SHOT]);
        await expect.poll(() => demo.backend.requests.some(({ path }) => path.endsWith("/query"))).toBe(true);
        expect(demo.backend.colorScheme()).toBe("light");
        return run;
      },
      expectFilesBack: () => expect(fingerprint(demo.root)).toEqual(print),
      expectAllBack() {
        expect(fingerprint(demo.root)).toEqual(print);
        expect(demo.backend.colorScheme()).toBe("dark");
      },
    });
  },
});

test("Ctrl-C, again and again, to the whole process group", async ({ work, cli, demo }) => {
  const { child, done } = await work.whileStashedAndSwitched();
  const interrupt = () => child.exitCode === null && process.kill(-child.pid, "SIGINT");
  interrupt();
  await demo.devServer.releaseBuilds();
  const impatience = setInterval(() => {
    try {
      interrupt();
    } catch {
      // The group has just ended.
    }
  }, 20);
  const { code, output } = await done.finally(() => clearInterval(impatience));

  work.expectAllBack();
  expect(output).toContain("Your changes are back in place. Stopped by SIGINT.");
  // The last of them can land while the process is exiting, which a shell reports as 130 too.
  expect(code ?? child.signalCode).toEqual(code === null ? "SIGINT" : 130);
  expect(readdirSync(cli.tempFolder)).toEqual([]);
});

for (const [signal, exitCode] of [
  ["SIGTERM", 143],
  ["SIGHUP", 129],
]) {
  test(`${signal}, with nobody left to read the output`, async ({ work, demo }) => {
    const { child, done } = await work.whileStashed();
    child.stdout.destroy();
    child.stderr.destroy();
    child.kill(signal);
    await demo.devServer.releaseBuilds();

    expect((await done).code).toBe(exitCode);
    work.expectAllBack();
  });
}

test("Ctrl-C while both sides are being shot", async ({ work, cli }) => {
  const { child, done } = await work.whileShooting();
  work.expectFilesBack();
  process.kill(-child.pid, "SIGINT");

  expect((await done).code).toBe(130);
  work.expectAllBack();
  expect(readdirSync(cli.tempFolder)).toEqual([]);
});

test("a closed output pipe, and a second run in the same checkout", async ({ work, cli, demo }) => {
  const { child, done } = await work.whileStashed();
  child.stdout.destroy();
  child.stderr.destroy();
  child.kill("SIGSTOP");
  const rivals = await Promise.all([cli.run(RUN), cli.run(["recover"])]).finally(() => child.kill("SIGCONT"));

  for (const { code, output } of rivals) {
    expect(output).toContain(`Another mb-visual-check (process ${child.pid}) is running`);
    expect(code).toBe(2);
  }
  await demo.devServer.releaseBuilds();
  expect((await done).code).toBe(0);
  work.expectAllBack();
});

test("the browser crashes", async ({ work }) => {
  const { child, done } = await work.whileShooting();
  killBrowserOf(child);
  const { code, output, report } = await done;

  work.expectAllBack();
  expect(output).toMatch(/The browser crashed.*Your changes are back in place/);
  expect([code, report.comparisons[0].status]).toEqual([2, "error"]);
});

test("the disk fills up", async ({ work, cli }) => {
  const preload = join(import.meta.dirname, "../support/full-disk.js");
  const { code, output } = await cli.run(RUN, { env: { NODE_OPTIONS: `--import=${JSON.stringify(preload)}` } });

  work.expectAllBack();
  expect(output).toMatch(/The disk is full.*Your changes are back in place/);
  expect(output).not.toMatch(STACK_TRACE);
  expect(code).toBe(2);
});

test("the dev server dies", async ({ work, demo }) => {
  const { done } = await work.whileStashed();
  await demo.devServer.stop();
  const { code, output } = await done;

  work.expectAllBack();
  expect(output).toContain(demo.devServerUrl);
  expect(code).toBe(2);
});

test("the server dies: the files come back at once, and the scheme when it is up again", async ({
  work,
  demo,
  cli,
}) => {
  const { done } = await work.whileStashedAndSwitched();
  await demo.backend.stop();
  await demo.devServer.releaseBuilds();
  const { code, output } = await done;
  work.expectFilesBack();
  expect(output).toMatch(/could not be put back to dark.*`mb-visual-check recover`/);
  expect(code).toBe(2);

  await demo.backend.start();
  expect(await cli.run(["recover"])).toMatchObject({ code: 0, stdout: expect.stringContaining("back to dark") });
  work.expectAllBack();
});

test("kill -9, then recover with the server down, then the command that it prints", async ({ work, demo, cli }) => {
  const { child, done } = await work.whileStashedAndSwitched();
  child.kill("SIGKILL");
  await done;
  expect((await cli.run(["lint"])).output).toContain("A run has set your changes aside");
  await demo.backend.stop();

  const first = await cli.run(["recover"]);
  work.expectFilesBack();
  expect(first).toMatchObject({ code: 2, stdout: expect.stringContaining("Put back 3 files") });

  await demo.backend.start();
  const printed = /^ {2}mb-visual-check (.*)$/m.exec(first.stderr)[1].split(" ");
  expect((await cli.run(printed, { env: { MB_VISUAL_URL: undefined } })).code).toBe(0);
  work.expectAllBack();
  expect(await cli.run(["recover"])).toMatchObject({ code: 0, stdout: "Nothing to recover.\n" });
});

test("kill -9, then simply the next run", async ({ work, demo, cli }) => {
  const { child, done } = await work.whileStashedAndSwitched();
  child.kill("SIGKILL");
  await demo.devServer.releaseBuilds();
  await done;
  const journals = [cli.stateFolder, join(demo.root, ".git")].flatMap((folder) =>
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile() && entry.name.endsWith(".json"))
      .map((entry) => readFileSync(join(entry.parentPath, entry.name), "utf8")),
  );
  const session = demo.backend.requests.findLast(({ headers }) => headers["x-metabase-session"]).headers[
    "x-metabase-session"
  ];
  expect(journals).toHaveLength(2);
  for (const secret of [session, demo.env.MB_VISUAL_PASSWORD]) expect(journals.join()).not.toContain(secret);

  const { code, output } = await cli.run(RUN);

  expect(output).toContain("Put back 3 files that an earlier run had set aside");
  expect(code).toBe(0);
  work.expectAllBack();
});

test("an edit while the work is aside: both versions are kept, and no shot counts as same", async ({ work, demo }) => {
  const { repository } = work;
  const mine = repository.read(TITLE);
  const { done } = await work.whileStashed();
  const edited = `${repository.read(TITLE)}// Typed meanwhile.\n`;
  repository.write({ [TITLE]: edited });
  await demo.devServer.releaseBuilds();
  const { code, report } = await done;

  expect([code, report.comparisons[0].status]).toEqual([2, "error"]);
  expect(repository.read(TITLE)).toBe(mine);
  const named = report.errors.join("\n").match(/\/\S*\.git\/[^\s"']*[^\s"'.,:]/g);
  const kept = named.flatMap((path) => (path.endsWith(TITLE) ? path : join(path, TITLE)));
  expect(readFileSync(kept[0], "utf8")).toBe(edited);
});
