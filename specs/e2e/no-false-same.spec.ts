import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { ANALYST } from "../../demo/backend/accounts.js";
import { replaceIn } from "../../demo/changes/change.js";
import { compileError } from "../../demo/changes/compile-error.js";
import { ONE_SHOT, STACK_TRACE, verdicts, verdictsByPage } from "../support/cli.js";
import { smallChange, test } from "../support/demo.js";
import { fingerprint, Repository } from "../support/repository.js";

const RUN = ["/dashboard/100", ...ONE_SHOT];
// No stash is needed to see what a page does.
const ALONE = ["--baseline", "none-yet", ...ONE_SHOT];

function expectCouldNotTell({ code, output, report }, ...messages) {
  for (const message of messages) expect(output).toMatch(message);
  expect(output).not.toMatch(STACK_TRACE);
  expect(report?.comparisons.filter(({ status }) => status === "same") ?? []).toEqual([]);
  expect(code).toBe(2);
}

test.describe("before the first shot", () => {
  test.beforeEach(({ demo }) => demo.apply({ "notes.txt": "Something to compare." }));

  test("the server is down", async ({ demo, cli }) => {
    await demo.backend.stop();
    const run = await cli.run([...RUN, "--timeout", "3"]);
    expectCouldNotTell(
      run,
      /Waiting for http/,
      /nothing is listening there\. Your working tree was not touched\. Start the app/,
    );
  });

  test("the server is still starting, for too long and then not", async ({ demo, cli }) => {
    demo.backend.faults.starting = true;
    expectCouldNotTell(await cli.run(["/", ...ALONE, "--timeout", "4"]), /Waited 4 s for .* still starting/);

    const { done, printed } = cli.start(["/", ...ALONE]);
    await printed("still starting");
    demo.backend.faults.starting = false;
    expect((await done).code).toBe(0);
  });

  test("a refused password is tried once", async ({ demo, cli }) => {
    const run = await cli.run(RUN, { env: { MB_VISUAL_PASSWORD: "not-the-password" } });
    expectCouldNotTell(run, /the password was refused\. Your working tree was not touched\. Check MB_VISUAL_USERNAME/);
    expect(demo.backend.requests.filter(({ method }) => method === "POST")).toHaveLength(1);
    expect(run.output).not.toContain("not-the-password");
  });

  for (const [title, env, message] of [
    ["a wrong API key", { MB_VISUAL_API_KEY: "mb_wrong" }, /API key was refused.*MB_VISUAL_API_KEY/],
    ["a session that has ended", { MB_VISUAL_SESSION: "ended" }, /session was refused.*MB_VISUAL_SESSION/],
    [
      "no credentials, and no terminal",
      { MB_VISUAL_USERNAME: "", MB_VISUAL_PASSWORD: "" },
      /no credentials.*Set MB_VISUAL_USERNAME/,
    ],
  ]) {
    test(title, async ({ cli }) => expectCouldNotTell(await cli.run(RUN, { env }), message));
  }

  for (const [title, fault, message] of [
    ["an instance that was never set up", "needsSetup", /redirect to \/setup.*Finish the setup/],
    ["a static build", "staticBuild", /serves a static build.*Start the dev server.*bun run build-hot/],
  ]) {
    test(title, async ({ demo, cli }) => {
      demo.backend.faults[fault] = true;
      expectCouldNotTell(await cli.run(RUN), message);
    });
  }

  test('a compile error on the "after" side', async ({ demo, cli }) => {
    await demo.apply(compileError);
    expectCouldNotTell(await cli.run(RUN), /cannot compile.*CardTitle\.tsx.*not touched/);
  });

  test("a mask that is no selector", async ({ cli }) => {
    expectCouldNotTell(await cli.run([...RUN, "--mask", "[data-testid=a"]), /\[data-testid=a is not a CSS selector/);
  });
});

test.describe("on a page", () => {
  test("404, 403, a crash and a wrong tab do not cost another page its result", async ({ demo, cli }) => {
    await demo.apply(smallChange);
    demo.backend.faults.pageCrash = true;
    const pages = [
      "/dashboard/999",
      "/dashboard/403",
      "/admin",
      "/dashboard/1",
      "/dashboard/2?tab=999",
      "/dashboard/100",
    ];
    const env = { MB_VISUAL_USERNAME: ANALYST.email, MB_VISUAL_PASSWORD: ANALYST.password };

    const { code, report } = await cli.run([...pages, ...ONE_SHOT], { env });

    const failed = (text) => ({ status: "error", message: expect.stringContaining(text), after: expect.any(String) });
    expect(report.comparisons).toMatchObject([
      failed("(404)"),
      failed("(403)"),
      failed("(403)"),
      failed("crashed"),
      failed("no tab 999"),
      { status: "same" },
    ]);
    expect(code).toBe(2);
  });

  for (const [failingCard, page] of [
    ["202-failed", "/dashboard/1"],
    ["500", "/question/5"],
    ["aborted", "/question/5"],
  ]) {
    test(`a card query on ${page} fails: ${failingCard}`, async ({ demo, cli }) => {
      demo.backend.faults.failingCard = failingCard;
      expectCouldNotTell(await cli.run([page, ...ALONE]), /\/card\/\d+\/query failed/);
    });
  }

  test("a loader that never ends", async ({ demo, cli }) => {
    demo.backend.faults.hangingCard = true;
    const run = await cli.run(["/dashboard/1", ...ALONE, "--timeout", "12"]);
    expectCouldNotTell(run, /did not settle within 12 s\. It was waiting for .*raise --timeout/);
  });

  test("the session ends, and the page redirects to login", async ({ demo, cli }) => {
    const { done, printed } = cli.start(["/dashboard/100", ...ALONE, "--shared-account"]);
    await printed("Shooting");
    demo.backend.reset();
    expectCouldNotTell(await done, /redirected to its login page/);
  });

  test("no color-scheme setting, and emulation does not take either", async ({ demo, cli }) => {
    demo.backend.faults.noColorSchemeSetting = "always-light";
    const run = await cli.run(["/dashboard/100", "--baseline", "none-yet", "--viewport", "desktop", "--no-states"]);
    expectCouldNotTell(run, /has no color-scheme setting.*--theme light/);
    expect(verdicts(run.report)).toEqual({ "light-desktop": "new", "dark-desktop": "error" });
  });
});

test.describe("about the code", () => {
  test('a compile error on the "before" side', async ({ demo, cli }) => {
    const repository = new Repository(demo.root);
    const sound = repository.read("src/dashboard/CardTitle.tsx");
    await demo.apply(compileError);
    repository.commit();
    await demo.apply({ "src/dashboard/CardTitle.tsx": sound });
    const before = fingerprint(demo.root);

    expectCouldNotTell(
      await cli.run(RUN),
      /"before" side: The dev server cannot compile.*CardTitle\.tsx.*back in place/,
    );
    expect(fingerprint(demo.root)).toEqual(before);
  });

  test("a server that watches another checkout, even with --allow-empty", async ({ demo, cli }) => {
    const other = join(cli.folder, "other");
    cpSync(demo.root, other, { recursive: true });
    const repository = new Repository(other);
    repository.write({ "src/App.tsx": `${repository.read("src/App.tsx")}console.info("Mine");\n` });
    const before = fingerprint(other);

    const run = await cli.run([...RUN, "--allow-empty"], { cwd: other });

    expectCouldNotTell(run, /did not rebuild when src\/App\.tsx changed.*another checkout.*Restart the dev server/);
    expect(fingerprint(other)).toEqual(before);
  });

  test("a change that does not reach the bundle", async ({ demo, cli }) => {
    // The dev server rebuilds for a type, but serves the same code.
    await demo.apply(replaceIn("src/App.tsx", "{ go(): void }", "{ go(): unknown }"), { "src/core.cljs": "(ns core)" });

    const run = await cli.run(RUN);
    expectCouldNotTell(run, /Both sides received the same scripts and styles/, /ClojureScript changed/);
  });

  test("a clean tree with --allow-empty", async ({ demo, cli }) => {
    const { code, report } = await cli.run([...RUN, "--allow-empty"]);
    expect([code, report.status, verdictsByPage(report)]).toEqual([0, "empty", {}]);
    expect(demo.backend.requests).toEqual([]);
  });
});
