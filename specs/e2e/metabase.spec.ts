import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { API_KEY_USER } from "../../demo/backend/accounts.js";
import { PUBLIC_UUID } from "../../demo/backend/content.js";
import { replaceIn } from "../../demo/changes/change.js";
import { recolouredBlock } from "../../demo/changes/everyday.js";
import { faithfulMigration } from "../../demo/changes/faithful-migration.js";
import { slipNamed } from "../../demo/changes/slips.js";
import { startDemo } from "../../demo/harness.js";
import { ONE_SHOT, verdicts, verdictsByPage } from "../support/cli.js";
import { smallChange, test } from "../support/demo.js";

const BOTH_THEMES = ["--viewport", "desktop", "--no-states"];
const ONLY_DARK = { "light-desktop": "same", "dark-desktop": "changed" };
const writes = ({ backend }) => backend.requests.filter(({ method }) => method === "PUT");

test("the greeting, the toast, recents, run times and moving data raise no alarm", async ({ demo, cli }) => {
  await demo.apply(smallChange);
  demo.backend.faults.movingData = true;

  const { code, report } = await cli.run(["/", "/dashboard/100", "/question/1", ...ONE_SHOT]);

  expect(verdictsByPage(report)).toEqual({ "/": "same", "/dashboard/100": "same", "/question/1": "same" });
  expect(code).toBe(0);
});

test("replay does not hide a change in what the page asks for", async ({ demo, cli }) => {
  await demo.apply(replaceIn("src/dashboard/DashboardPage.tsx", "(`dashboard/${id}`)", "(`dashboard/${id + 1}`)"));

  const { report } = await cli.run(["/dashboard/100", ...ONE_SHOT]);

  expect(report.comparisons).toMatchObject([{ status: "changed", unstable: [] }]);
});

test("a random element is unstable and named with a mask, and hides no real change", async ({ demo, cli }) => {
  await demo.apply(recolouredBlock);
  demo.backend.faults.randomElement = true;

  const { report, stdout } = await cli.run(["/dashboard/100", ...BOTH_THEMES]);
  expect(verdicts(report)).toEqual({ "light-desktop": "unstable", "dark-desktop": "changed" });
  expect(report.comparisons[1].causes).toMatchObject([{ property: "color" }]);
  expect(stdout).toContain(`--mask '[data-testid="visitor-number"]'`);
});

test("the sidebar is closed at narrow width, just as on a page loaded there", async ({ cli, demo }) => {
  const shoot = async (viewports) => {
    const { out } = await cli.run([
      "/",
      "--baseline",
      "none",
      "--theme",
      "light",
      "--no-states",
      "--viewport",
      viewports,
    ]);
    return readFileSync(join(out, "home/after-light-narrow.png"));
  };
  expect((await shoot("desktop,narrow")).equals(await shoot("narrow"))).toBe(true);
  expect(demo.backend.colorScheme()).toBeNull();
});

test("a public page takes its theme from the hash, with no sign-in", async ({ demo, cli }) => {
  await demo.apply(recolouredBlock);

  const env = { MB_VISUAL_USERNAME: "", MB_VISUAL_PASSWORD: "" };
  const { report } = await cli.run([`/public/dashboard/${PUBLIC_UUID}`, ...BOTH_THEMES], { env });

  expect(verdicts(report)).toEqual(ONLY_DARK);
  expect(report.comparisons[0].afterSize.height).toBeGreaterThan(900);
});

test("every way of getting a theme gives the same pixels", async ({ demo, cli }) => {
  const record = (baseline, flags = [], env = {}) =>
    cli.run(["/dashboard/100", ...BOTH_THEMES, "--baseline", baseline, ...flags], { env });
  // The others are held to what a reload gives, which is what happens when the open page does not follow.
  demo.backend.faults.noLiveThemeSwitch = true;
  const { out, report: first } = await record("none");
  expect([first.status, first.warnings.join()]).toEqual(["new", expect.not.stringContaining("alike")]);
  const expectSame = ({ report }) =>
    expect(verdicts(report)).toEqual({ "light-desktop": "same", "dark-desktop": "same" });

  await test.step("emulation, on a Metabase without the setting", async () => {
    demo.backend.reset();
    demo.backend.faults.noColorSchemeSetting = "follows-emulation";
    expectSame(await record(out));
    expect(writes(demo)).toEqual([]);
  });
  await test.step("a shard, which never writes the account's setting", async () => {
    demo.backend.reset();
    demo.backend.setColorScheme("dark");
    expectSame(await record(out, ["--shard", "1/1"]));
    expect(writes(demo)).toEqual([]);
  });
  await test.step("two plain runs at once, of which one at most writes it", async () => {
    (await Promise.all(["light,dark", "dark,light"].map((order) => record(out, ["--theme", order])))).forEach(
      expectSame,
    );
    expect(demo.backend.colorScheme()).toBe("dark");
  });
});

test("a sub-path, an API key, and a watcher that reacts 5 s late", async ({ cli }) => {
  const demo = await startDemo({ subPath: "/bi", watcher: { lateMs: 5000 } });
  try {
    await demo.apply(faithfulMigration, slipNamed("cardRadius").change);
    demo.backend.setColorScheme("sepia", API_KEY_USER.id);

    const env = { MB_VISUAL_API_KEY: demo.apiKey };
    const { code, report } = await cli.run([`${demo.url}/dashboard/100`, ...ONE_SHOT], { cwd: demo.root, env });

    expect(report.comparisons).toMatchObject([{ page: "/dashboard/100", causes: [{ property: "border-radius" }] }]);
    expect(code).toBe(1);
    expect(demo.backend.colorScheme(API_KEY_USER.id)).toBe("sepia");
  } finally {
    await demo.stop();
  }
});
