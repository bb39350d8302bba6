import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { cp, mkdir, readFile, realpath, symlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, mergeTests } from "@playwright/test";
import { parse } from "yaml";
import { recolouredBlock } from "../../demo/changes/everyday.js";
import { findBrowser } from "../../src/capture/find-browser.js";
import { test as withDemo } from "../support/demo.js";
import { test as withGitHub } from "./mock-github.js";
import { PROJECT, readYaml, Runner } from "./workflow-runner.js";

const NIGHTLY = "examples/workflows/nightly.yml";
const PULL_REQUEST = "examples/workflows/pull-request.yml";
const OWN = ".github/workflows/test.yml";
const CONFIG = { pages: ["/dashboard/100"], themes: ["dark"], viewports: ["narrow"], states: false };

const test = mergeTests(withGitHub, withDemo).extend({
  demo: async ({ demo }, use) => {
    await writeFile(join(demo.root, "mb-visual-check.config.json"), JSON.stringify(CONFIG));
    commit(demo, "2020-01-01T00:00:00Z");
    await use(demo);
  },
  // Naming a browser keeps the action from downloading one.
  browserEnv: async ({ playwright }, use) => {
    const path = await findBrowser("chromium", process.env.MB_VISUAL_BROWSER);
    await use({ MB_VISUAL_BROWSER: path ?? playwright.chromium.executablePath() });
  },
  runner: ({ folder, demo, github, browserEnv }, use) => {
    const env = { ...demo.env, ...github.env, ...browserEnv, START_APP: "true" };
    return use(new Runner({ folder, checkout: demo.root, actionPath: PROJECT, env }));
  },
});

/** Rewrites the last commit if given a date, or else adds one. */
function commit(demo, date = undefined) {
  const env = { PATH: process.env.PATH, ...(date && { GIT_COMMITTER_DATE: date }) };
  execFileSync("git", ["add", "--all"], { cwd: demo.root, env });
  execFileSync("git", ["commit", "--message", "Edit", ...(date ? ["--amend"] : [])], { cwd: demo.root, env });
}

async function reportIn(dir) {
  return JSON.parse(await readFile(join(dir, "report.json"), "utf8"));
}

async function documented(language) {
  const page = await readFile(join(PROJECT, "docs/ci.md"), "utf8");
  return page.split(`\`\`\`${language}\n`)[1].split("```")[0];
}

test("no expression is pasted into a shell, and only the commenting workflow may write", async () => {
  const [action, ...workflows] = await Promise.all(["action.yml", NIGHTLY, OWN, PULL_REQUEST].map(readYaml));
  const jobs = workflows.flatMap((workflow) => Object.values(workflow.jobs));
  for (const { run } of [action.runs, ...jobs].flatMap(({ steps }) => steps)) expect(run ?? "").not.toContain("${{");
  expect(workflows.map(({ permissions }) => permissions)).toEqual([
    { contents: "read" },
    { contents: "read" },
    { contents: "read", "pull-requests": "write" },
  ]);
});

test("our own workflow passes and fails with npm test", async ({ folder }) => {
  const workflow = await readYaml(OWN);
  workflow.jobs.test.strategy.matrix.node.length = 1;
  const env = { npm_config_update_notifier: "false" };
  for (const code of [0, 1]) {
    await writeFile(join(folder, "package.json"), JSON.stringify({ scripts: { test: `exit ${code}` } }));
    expect(await new Runner({ folder, checkout: folder, env }).runWorkflow(workflow)).toEqual({ test: code === 0 });
  }
});

test("the action builds itself, and passes its inputs on as text", async ({ folder, browserEnv }) => {
  const actionPath = join(folder, "the action");
  for (const path of ["src", "scripts", "package.json", "package-lock.json", "tsconfig.json"]) {
    await cp(join(PROJECT, path), join(actionPath, path), { recursive: true });
  }
  await symlink(await realpath(join(PROJECT, "node_modules")), join(actionPath, "node_modules"));
  const runner = new Runner({ folder, checkout: folder, actionPath, env: browserEnv });

  const result = await runner.runAction({ pages: "/", shard: `"; touch made; $(touch made) *` });
  expect(result).toEqual({ passed: false, outputs: { status: "error", dir: "" } });
  expect(runner.log).toContain("$(touch made) *");
  expect(existsSync(join(folder, "made"))).toBe(false);
});

test("a pull request that changes a page fails, with a report and a comment", async ({ demo, github, runner }) => {
  await demo.apply(recolouredBlock);
  commit(demo);
  expect(await runner.runWorkflow(await readYaml(PULL_REQUEST)), runner.log).toEqual({ compare: false });
  expect(runner.artifacts.has("visual-check"), runner.log).toBe(true);
  expect((await reportIn(runner.artifacts.get("visual-check"))).status, runner.log).toBe("changed");
  expect(github.comments).toMatchObject([{ body: expect.stringMatching(/Changed.*artifacts\/visual-check/s) }]);
  expect(await readFile(join(runner.folder, "summary.md"), "utf8")).toContain("Changed");
  expect(runner.log).toMatch(/^::warning title=[\w-]+,file=src\/dashboard\/CardTitle/m);
});

test("the nightly shards merge to one report of the day's changes", async ({ demo, runner }) => {
  await demo.apply(recolouredBlock);
  commit(demo);
  const workflow = await readYaml(NIGHTLY);
  workflow.jobs.shard.strategy.matrix.shard.length = 2;
  expect(await runner.runWorkflow(workflow), runner.log).toEqual({ plan: true, shard: true, merge: false });
  expect(runner.artifacts.has("visual-check"), runner.log).toBe(true);
  expect(await reportIn(runner.artifacts.get("visual-check"))).toMatchObject({
    status: "changed",
    run: { shard: null },
  });
});

test("the examples in docs/ci.md work, on a quiet night", async ({ folder, github, runner }) => {
  const [step] = parse(await documented("yaml"));
  expect(await runner.runAction(step.with), runner.log).toMatchObject({ passed: true, outputs: { status: "new" } });

  const command = join(folder, "bin/mb-visual-check");
  await mkdir(join(folder, "bin"));
  await symlink(join(PROJECT, "dist/cli/main.js"), command);
  const steps = [
    { uses: "actions/checkout" },
    {
      run: `PATH="$BIN:$PATH"\n${await documented("sh")}`,
      env: { BIN: join(folder, "bin"), GITHUB_TOKEN: "the-token" },
    },
  ];
  expect(await runner.runWorkflow({ jobs: { example: { steps } } }), runner.log).toEqual({ example: true });
  expect(github.comments).toMatchObject([{ body: expect.stringMatching(/Nothing to compare.*builds\/42/s) }]);
});
