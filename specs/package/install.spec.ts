import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, realpathSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "@playwright/test";
import { recolouredBlock } from "../../demo/changes/everyday.js";
import { verdicts } from "../support/cli.js";
import { Consumer, PROJECT } from "../support/consumer.js";
import { test } from "../support/demo.js";
import { makeRepository } from "../support/repository.js";

const manifest = JSON.parse(readFileSync(join(PROJECT, "package.json"), "utf8"));
const OLDEST_PLAYWRIGHT = manifest.peerDependencies["@playwright/test"].replace("^", "");
const USED_BY_BUILD = /^(typescript|esbuild|@babel\/types|@types\/(?!react).*)$/;

// The first install on a machine downloads the dependencies.
test.slow();

/** A repository of the files as they are now. `prepare` empties dist/, which other specs are using in the checkout. */
function copyOfProject(parent) {
  const copy = makeRepository({ ".gitignore": "" }, { name: "source", parent });
  const listed = execFileSync("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], {
    cwd: PROJECT,
  });
  for (const path of listed.toString().split("\0")) {
    if (path && existsSync(join(PROJECT, path))) cpSync(join(PROJECT, path), copy.path(path));
  }
  return copy;
}

async function succeeds(running) {
  const { code, output, stdout } = await running;
  expect(code, output).toBe(0);
  return stdout;
}

function install(consumer, ...packages) {
  const env = { NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS };
  return succeeds(
    consumer.run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", ...packages], { env }),
  );
}

async function expectToWork(consumer, demo) {
  await demo.apply(recolouredBlock);
  consumer.write({
    "mb-visual-check.config.ts": `
      import { type Config, defineConfig } from "mb-visual-check";
      const matrix: Config = { themes: ["dark"], viewports: ["narrow"], states: false };
      export default defineConfig({ ...matrix, pages: ["/dashboard/100"], out: "run" });`,
  });
  const { code, output } = await consumer.run(
    join(consumer.root, "node_modules/.bin/mb-visual-check"),
    ["--config", join(consumer.root, "mb-visual-check.config.ts")],
    { cwd: demo.root },
  );
  expect(code, output).toBe(1);
  const report = JSON.parse(readFileSync(join(consumer.root, "run/report.json"), "utf8"));
  expect(verdicts(report)).toEqual({ "dark-narrow": "changed" });
  expect(report.comparisons[0].causes[0].source.file).toBe("src/dashboard/CardTitle.styled.tsx");

  const script = `for (const path of ${JSON.stringify(Object.keys(manifest.exports))})
    console.log(Object.keys(require("mb-visual-check" + path.slice(1))).join())`;
  const [index, fixture, schema] = (await succeeds(consumer.node(["-e", script]))).split("\n");
  expect([index, fixture]).toEqual(["UserError,check,defineConfig", "expect,test"]);
  expect(schema).toContain("properties");
}

test("the tarball of npm pack works, and shares the oldest supported Playwright with its consumer", async ({
  demo,
  cli,
}) => {
  const source = copyOfProject(cli.folder);
  // The git install proves the build. The link is for npm 10, which runs `prepare` in spite of --ignore-scripts.
  cpSync(join(PROJECT, "dist"), source.path("dist"), { recursive: true });
  symlinkSync(realpathSync(join(PROJECT, "node_modules")), source.path("node_modules"), "junction");
  const consumer = new Consumer(cli, "commonjs");
  await succeeds(
    consumer.run("npm", ["pack", "--ignore-scripts", "--pack-destination", consumer.root], { cwd: source.root }),
  );

  await install(consumer, `./mb-visual-check-${manifest.version}.tgz`, `@playwright/test@${OLDEST_PLAYWRIGHT}`);

  const shipped = readdirSync(join(consumer.root, "node_modules/mb-visual-check"));
  expect(shipped.filter((name) => ["src", "specs", "demo", "reports"].includes(name))).toEqual([]);
  // The command loads the installed copy of a library, so that an update of it takes effect.
  const command = ["node_modules/mb-visual-check/dist/cli/main.js", "--help"];
  const { output } = await consumer.node(command, { env: { NODE_DEBUG: "module" } });
  expect(output).toContain(join(consumer.root, "node_modules/commander/lib/command.js"));
  await expectToWork(consumer, demo);

  // Here the .ts spec becomes CommonJS, and the .mts one an ES module.
  const spec = `
    import { mergeTests, test as own } from "@playwright/test";
    import { expect, test } from "mb-visual-check/playwright";
    mergeTests(own, test)("has the fixture", async ({ visualCheck }) => {
      await expect(visualCheck("/")).rejects.toThrow("from git");
    });`;
  consumer.write({ "required.spec.ts": spec, "imported.spec.mts": spec });
  expect(await succeeds(consumer.playwright(["test", "--workers=1"]))).toContain("2 passed");
});

test("an install from a git URL builds the package, and it works", async ({ demo, cli }) => {
  const source = copyOfProject(cli.folder);
  // npm installs every development dependency before `prepare`. Those of the demo and the specs only cost time.
  const devDependencies = Object.entries(manifest.devDependencies).filter(([name]) => USED_BY_BUILD.test(name));
  source.commit({
    "package.json": JSON.stringify({ ...manifest, devDependencies: Object.fromEntries(devDependencies) }),
  });
  expect(source.has("dist")).toBe(false);
  const consumer = new Consumer(cli, "module");

  await install(consumer, `git+${pathToFileURL(source.root)}`);

  await expectToWork(consumer, demo);
});

test("the lockfile and .npmrc name no registry", () => {
  const { packages } = JSON.parse(readFileSync(join(PROJECT, "package-lock.json"), "utf8"));
  expect(Object.keys(packages).filter((path) => packages[path].resolved)).toEqual([]);
  expect(readFileSync(join(PROJECT, ".npmrc"), "utf8")).not.toContain("//");
});
