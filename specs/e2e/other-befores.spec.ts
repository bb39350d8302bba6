import { mkdirSync, readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { replaceIn } from "../../demo/changes/change.js";
import { recolouredBlock } from "../../demo/changes/everyday.js";
import { ONE_SHOT, verdicts, verdictsByPage } from "../support/cli.js";
import { test } from "../support/demo.js";
import { fingerprint } from "../support/repository.js";

test("--baseline: the first night records, and later nights compare and explain, hover included", async ({
  demo,
  cli,
}) => {
  const night = (baseline, ...pages) =>
    cli.run([...pages, "--theme", "dark", "--viewport", "narrow", "--baseline", baseline]);
  mkdirSync(join(cli.folder, "empty"));
  const first = await night(join(cli.folder, "empty"), "/dashboard/100");
  expect([first.code, verdicts(first.report)]).toEqual([0, { "dark-narrow": "new" }]);
  expect(readdirSync(join(first.out, "dashboard-100"))).toEqual(["after-dark-narrow.png"]);

  const stored = join(first.out, "report.json");
  writeFileSync(stored, readFileSync(stored, "utf8").replace(/"platform": "\w+"/, '"platform": "aix"'));
  await demo.apply(replaceIn("src/ui/IconButton.styled.tsx", "var(--mb-color-background-hover)", "#e9f3fc"));
  const before = fingerprint(demo.root);
  const second = await night(first.out, "/dashboard/100", "/dashboard/101");

  expect(second.report.comparisons).toMatchObject([
    { status: "same" },
    { state: "hover", status: "changed", causes: [{ property: "background-color" }] },
    { page: "/dashboard/101", status: "new" },
  ]);
  expect(second.code).toBe(1);
  expect(second.report.warnings).toEqual([expect.stringMatching(/baseline was shot with chromium .* on aix/)]);
  expect(second.report.run.clock).toBe(first.report.run.clock);
  expect(fingerprint(demo.root)).toEqual(before);

  truncateSync(join(first.out, "dashboard-100/after-dark-narrow.png"), 1000);
  expect(await night(first.out, "/dashboard/100")).toMatchObject({
    code: 2,
    output: expect.stringContaining("not a whole PNG"),
  });
});

test("--before-url signs in to the second instance with its own credentials", async ({ demo, cli }) => {
  // The same server under another name is another origin.
  const second = demo.url.replace("127.0.0.1", "localhost");

  const env = { MB_VISUAL_BEFORE_API_KEY: demo.apiKey };
  const { report } = await cli.run(["/dashboard/100", ...ONE_SHOT, "--before-url", second, "--crop", "main"], { env });

  expect(verdictsByPage(report)).toEqual({ "/dashboard/100": "same" });
  const hostsSent = (header) => [
    ...new Set(demo.backend.requests.filter(({ headers }) => headers[header]).map(({ headers }) => headers.host)),
  ];
  expect([hostsSent("x-api-key"), hostsSent("x-metabase-session")]).toEqual([
    [new URL(second).host],
    [new URL(demo.url).host],
  ]);
  expect([demo.backend.colorScheme(1), demo.backend.colorScheme(3)]).toEqual([null, null]);
});

test("a config with a scenario, a crop and a device scale", async ({ demo, cli }) => {
  const config = `import { defineConfig } from "mb-visual-check";
    export default defineConfig({
      themes: ["dark"], states: false, viewports: [{ name: "phone", width: 390, height: 600, scale: 2 }],
      pages: [
        { path: "/dashboard/100", scenarios: { "menu open": (page) => page.getByRole("button", { name: "New" }).click() } },
        { path: "/dashboard/101", crop: "[data-testid=dashcard]", scenarios: { broken() { throw new Error("No such menu"); } } },
      ],
    });`;
  await demo.apply(recolouredBlock, { "mb-visual-check.config.ts": config });

  const { code, report, out } = await cli.run([]);

  const changed = { status: "changed", causes: [{ property: "color" }] };
  expect(report.comparisons).toMatchObject([
    { ...changed, afterSize: { width: 780 } },
    { ...changed, state: "menu open", after: "dashboard-100/after-dark-phone.menu-open.png" },
    { ...changed, causes: [{ count: 1 }] },
    { status: "error", message: expect.stringContaining('The scenario "broken" failed: No such menu') },
  ]);
  const [resting, opened, cropped] = report.comparisons;
  expect(readFileSync(join(out, opened.after)).equals(readFileSync(join(out, resting.after)))).toBe(false);
  expect(cropped.afterSize.height).toBeLessThan(400);
  expect(report.changedFiles.map(({ path }) => path)).not.toContain("mb-visual-check.config.ts");
  expect(code).toBe(2);
});

test("the shards of a collection merge to the verdicts of one run", async ({ demo, cli }) => {
  const run = (...flags) => cli.run(["--collection", "2", ...ONE_SHOT, "--baseline", "none", ...flags]);
  const [whole, ...shards] = await Promise.all([run(), run("--shard", "1/2"), run("--shard", "2/2")]);

  const merged = await cli.run(["merge", ...shards.map(({ out }) => out)]);

  expect(shards.map(({ report }) => report.comparisons.length)).toEqual([2, 2]);
  expect(merged.report.comparisons).toEqual(whole.report.comparisons);
  for (const { after } of whole.report.comparisons) {
    expect(readFileSync(join(merged.out, after)).equals(readFileSync(join(whole.out, after)))).toBe(true);
  }
  expect(demo.backend.colorScheme()).toBeNull();
});
