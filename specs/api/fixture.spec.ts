import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { recolouredBlock } from "../../demo/changes/everyday.js";
import { startDemo } from "../../demo/harness.js";
import { Consumer, resultsByTitle } from "../support/consumer.js";
import { test as base } from "../support/demo.js";
import { fingerprint } from "../support/repository.js";

const test = base.extend({
  secondDemo: async ({}, use) => {
    const demo = await startDemo();
    await use(demo);
    await demo.stop();
  },
});

test("the example runs in 2 shards of 2 workers on one account, and merges with its images", async ({
  demo,
  secondDemo,
  cli,
}) => {
  test.slow();
  await demo.apply(recolouredBlock);
  for (const { backend } of [demo, secondDemo]) backend.setColorScheme("light");
  const consumer = new Consumer(cli, "module").withBuiltPackage();
  cpSync(join(import.meta.dirname, "example"), consumer.root, { recursive: true });
  // The fixture overrules both: the shard would leave a test with no page.
  consumer.write({ "mb-visual-check.config.json": JSON.stringify({ sharedAccount: false, shard: "2/2" }) });

  for (const [shard, exitCode] of [
    [1, 1],
    [2, 0],
  ]) {
    const { code, output } = await consumer.playwright(
      ["test", `--shard=${shard}/2`, "--workers=2", "--reporter=blob,line"],
      { env: { BEFORE_URL: secondDemo.url, PLAYWRIGHT_BLOB_OUTPUT_FILE: `blobs/${shard}.zip` } },
    );
    expect(output).toContain("2 tests using 2 workers");
    expect(code, output).toBe(exitCode);
  }
  const merged = await consumer.playwright(["merge-reports", "--reporter=json", "blobs"]);

  const { dashboard, ...others } = resultsByTitle(merged.stdout);
  expect(Object.values(others)).toMatchObject(
    Array.from({ length: 3 }, () => ({ status: "passed", attachments: [{ name: "visual-check/index.html" }] })),
  );
  expect(dashboard.status).toBe("failed");
  expect(dashboard.error.message).toMatch(
    /Changed: the one comparison differs on \/dashboard\/1.*CardTitle "Revenue".*color/s,
  );
  expect(dashboard.error.location.file).toMatch(/pages\.visual\.ts$/);

  const [html, ...images] = dashboard.attachments.filter(({ name }) => name.startsWith("visual-check/"));
  expect(html).toMatchObject({ name: "visual-check/index.html", contentType: "text/html" });
  expect(readFileSync(html.path, "utf8")).toContain("data:image/");
  expect(images.map(({ name, contentType }) => [name, contentType])).toEqual(
    ["expected", "actual", "diff"].map((end) => [`visual-check/dashboard-1/dark-narrow-${end}.png`, "image/png"]),
  );
  expect(new Set(images.map(({ path }) => readFileSync(path, "base64"))).size).toBe(3);
  expect(existsSync(join(consumer.root, "reports"))).toBe(false);

  for (const { backend } of [demo, secondDemo]) {
    const asked = backend.requests.map(({ method, path }) => `${method} ${path}`);
    expect(asked).toContain("GET /dashboard/1");
    expect(asked.filter((request) => request.startsWith("PUT /api/setting"))).toEqual([]);
    expect(backend.colorScheme()).toBe("light");
  }
});

test("the fixture refuses to stash, and stops a run that outlives its test", async ({ demo, cli }) => {
  await demo.apply({ "notes.txt": "Not yet added." });
  demo.backend.faults.hangingCard = true;
  const before = fingerprint(demo.root);
  const consumer = new Consumer(cli, "commonjs").withBuiltPackage().write({
    "pages.spec.js": `
      const { test } = require("mb-visual-check/playwright");
      test.use({ visualCheckOptions: { cwd: ${JSON.stringify(demo.root)} } });
      test("git", async ({ visualCheck }) => {
        for (const options of [{}, { base: "main" }]) {
          await test.expect(visualCheck("/", options)).rejects.toThrow(/cannot take "before" from git.*beforeUrl/s);
        }
      });
      test("slow", async ({ visualCheck }) => {
        // Time runs out once the run is under way, however busy the machine.
        const onProgress = (text) => text === "/dashboard/1" && test.setTimeout(Date.now() - start + 100);
        const start = Date.now();
        await visualCheck("/dashboard/1", { baseline: "none", timeout: "10m", onProgress });
      });`,
  });

  const { stdout } = await consumer.playwright(["test", "--reporter=json", "--timeout=150000"]);

  const { git, slow } = resultsByTitle(stdout);
  expect(git).toMatchObject({ status: "passed" });
  expect(fingerprint(demo.root)).toEqual(before);
  expect(slow.status).toBe("timedOut");
  expect(slow.errors.map(({ message }) => message).join()).toContain("The test ended before visualCheck did.");
  expect(demo.backend.requests.at(-1)).toMatchObject({ method: "DELETE", path: "/api/session" });
  expect(readdirSync(cli.tempFolder).filter((name) => name.startsWith("mb-visual-check-"))).toEqual([]);
});
