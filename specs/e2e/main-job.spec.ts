import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { faithfulMigration } from "../../demo/changes/faithful-migration.js";
import { hardCodedTitleColor, slipNamed } from "../../demo/changes/slips.js";
import { unrenderedChange } from "../../demo/changes/unrendered-change.js";
import { ONE_SHOT, verdicts } from "../support/cli.js";
import { test } from "../support/demo.js";
import { fingerprint, Repository } from "../support/repository.js";

test("a faithful migration exits 0 with four same, and leaves everything as it was", async ({ demo, cli }) => {
  await demo.apply(faithfulMigration);
  new Repository(demo.root).git("add", "src/dashboard");
  demo.backend.setColorScheme("dark");
  const before = fingerprint(demo.root);

  const { code, report, out, stdout, stderr } = await cli.run(["/dashboard/1"], { cwd: join(demo.root, "src/ui") });

  expect(verdicts(report)).toEqual({
    "light-desktop": "same",
    "light-narrow": "same",
    "dark-desktop": "same",
    "dark-narrow": "same",
  });
  expect(code).toBe(0);
  expect(fingerprint(demo.root)).toEqual(before);
  expect(demo.backend.colorScheme()).toBe("dark");
  expect(report.findings).toEqual([]);
  expect(report.warnings).toEqual([]);
  expect(report.comparisons.flatMap(({ causes }) => causes)).toEqual([]);
  expect(report.changedFiles.filter(({ rendered }) => !rendered)).toEqual([]);
  expect(readdirSync(join(out, "dashboard-1")).sort()).toEqual(
    ["after", "before"].flatMap((side) =>
      ["dark-desktop", "dark-narrow", "light-desktop", "light-narrow"].map((shot) => `${side}-${shot}.png`),
    ),
  );
  expect(stdout).toMatch(/light +✓ same +✓ same\n +dark +✓ same +✓ same/);
  expect(stdout).toContain(join(out, "index.html"));
  expect(stdout + stderr).not.toContain("\x1b");

  const asked = (method, path) => demo.backend.requests.filter((one) => one.method === method && one.path === path);
  expect(asked("POST", "/api/session")).toHaveLength(1);
  expect(asked("GET", "/dashboard/1")).toHaveLength(2);
  expect(asked("DELETE", "/api/session")).toHaveLength(1);
  expect(readdirSync(cli.tempFolder)).toEqual([]);
  const bundle = await fetch(`${demo.devServerUrl}/app/dist/app-main.hot.bundle.js`).then((reply) => reply.text());
  expect(bundle).toContain("CardTitle.module.css");
});

test("a colour hard-coded to its light value exits 1 with only the dark pairs changed", async ({ demo, cli }) => {
  await demo.apply(faithfulMigration, hardCodedTitleColor.change, unrenderedChange);
  const before = fingerprint(demo.root);

  const { code, report, out, output, stdout } = await cli.run([`${demo.url}/dashboard/1`, "--json"]);

  expect(verdicts(report)).toEqual({
    "light-desktop": "same",
    "light-narrow": "same",
    "dark-desktop": "changed",
    "dark-narrow": "changed",
  });
  expect(code).toBe(1);
  expect(fingerprint(demo.root)).toEqual(before);
  expect(demo.backend.colorScheme()).toBeNull();
  expect(JSON.parse(stdout)).toEqual(report);

  const dark = report.comparisons.find(({ status }) => status === "changed");
  expect(dark.afterSize.height).toBeGreaterThan(900);
  expect(readFileSync(join(out, dark.diff)).subarray(1, 4).toString()).toBe("PNG");
  expect(dark.causes).toMatchObject([
    {
      element: 'h3 "Revenue" in CardTitle',
      property: "color",
      beforeToken: "--mb-color-text-primary",
      after: "#303d46",
      afterToken: null,
      source: { file: "src/dashboard/CardTitle.module.css" },
    },
  ]);
  expect(report.findings.flatMap(({ rule, advice }) => (advice ? [] : rule)).sort()).toEqual([
    "contrast",
    "ignores-theme",
    "raw-color",
  ]);
  expect(output).toContain("ignores the theme");
  expect(output).toMatch(/\d+ of \d+ changed components were rendered; not checked: \S*Banner/);
  expect(statSync(join(out, "index.html")).size).toBeLessThan(5_000_000);
});

test("a lost hover colour and a lost focus ring are caught, though the page at rest is the same", async ({
  demo,
  cli,
}) => {
  await demo.apply(faithfulMigration, slipNamed("lostHoverColor").change, slipNamed("lostFocusRing").change);

  const { code, report } = await cli.run(["/dashboard/1", "--theme", "dark", "--viewport", "narrow"]);

  expect(verdicts(report)).toEqual({
    "dark-narrow": "same",
    "dark-narrow hover": "changed",
    "dark-narrow focus": "changed",
    // The migration has rules for a wider window, which was not asked for.
    "dark-960x900": "same",
  });
  expect(code).toBe(1);
  expect(report.comparisons.map(({ causes }) => causes[0]?.property)).toEqual([undefined, "color", "box-shadow"]);
});

test("--base compares committed work, and the run's folder hides from git", async ({ demo, cli }) => {
  const repository = new Repository(demo.root);
  repository.git("switch", "--create", "migration");
  await demo.apply(faithfulMigration, slipNamed("cardRadius").change);
  repository.commit();

  const clean = await cli.run(["/dashboard/1"]);
  expect(clean.code).toBe(2);
  expect(clean.output).toMatch(/Nothing differs from HEAD.*--base/);

  const before = fingerprint(demo.root);
  const out = join(demo.root, "reports/mine");
  const { code, report } = await cli.run(["/dashboard/100", ...ONE_SHOT, "--base", "main", "--out", out]);

  expect(code).toBe(1);
  expect(report.run.before.commit).toBe(repository.git("rev-parse", "main"));
  expect(report.comparisons[0].causes[0].property).toBe("border-radius");
  expect(repository.git("status", "--porcelain")).toBe("");
  expect(fingerprint(demo.root)).toMatchObject(before);
});
