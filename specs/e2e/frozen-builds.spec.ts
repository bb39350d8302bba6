import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, mergeTests } from "@playwright/test";
import { compileError } from "../../demo/changes/compile-error.js";
import { paddedCards, recolouredBlock, retryingSocket } from "../../demo/changes/everyday.js";
import { startDemo } from "../../demo/harness.js";
import { ONE_SHOT, verdicts, verdictsByPage } from "../support/cli.js";
import { smallChange, test as withDemo } from "../support/demo.js";
import { STARTING_FILES, test as withDevProject } from "../support/dev-servers.js";
import { Repository } from "../support/repository.js";

const test = mergeTests(withDemo, withDevProject);
const loadsOf = ({ backend }, page) => backend.requests.filter(({ path }) => path === page).length;
const framesIn = (stderr) => stderr.match(/(?<=Shot )\S+/g).sort();

test("the work is back before the first shot, and later edits neither show nor void the run", async ({ demo, cli }) => {
  await demo.apply(smallChange);
  const pages = ["/dashboard/100", "/dashboard/101", "/question/1"];

  const { done, printed } = cli.start([...pages, ...ONE_SHOT]);
  await printed("Shooting both sides");
  expect(existsSync(join(demo.root, "notes.txt"))).toBe(true);
  await demo.apply(paddedCards);
  await printed("[1/3]");
  await demo.apply(compileError);
  const { code, report, stderr } = await done;

  expect(Object.values(verdictsByPage(report))).toEqual(["same", "same", "same"]);
  expect([code, report.warnings]).toEqual([0, []]);
  expect(stderr).toMatch(/\[1\/3\] ✓ same {2}\/dashboard\/100 {2}\(about \d+ s left\)\n {2}\/dashboard\/101/);
  expect(stderr).not.toContain("MaxListenersExceededWarning");
  expect(pages.map((page) => loadsOf(demo, page))).toEqual([2, 2, 2]);
});

test("a file that is edited while the work is aside gets a warning", async ({ demo, cli }) => {
  await demo.apply(smallChange);
  await demo.devServer.holdBuilds();
  const { done } = cli.start(["/dashboard/100", ...ONE_SHOT]);
  await expect.poll(() => existsSync(join(demo.root, "notes.txt"))).toBe(false);
  await demo.apply({ "src/App.tsx": (text) => `${text}// Typed meanwhile.\n` });

  expect((await done).report.warnings).toEqual([
    expect.stringContaining("src/App.tsx changed while your work was set aside"),
  ]);
});

test("a taller page with redrawn charts and a retrying socket takes one load and one frame a side", async ({
  demo,
  cli,
}) => {
  await demo.apply(retryingSocket);
  new Repository(demo.root).commit();
  await demo.apply(paddedCards);

  const { report, stderr } = await cli.run(["/dashboard/1", "--theme", "light", "--verbose"]);

  expect(verdicts(report)).toEqual({ "light-desktop": "changed", "light-narrow": "changed" });
  expect(report.comparisons.map(({ causes }) => causes[0].property)).toEqual([
    expect.stringMatching(/^padding/),
    "padding",
  ]);
  expect(loadsOf(demo, "/dashboard/1")).toBe(2);
  expect(framesIn(stderr)).toEqual([
    "after-light-desktop",
    "after-light-narrow",
    "before-light-desktop",
    "before-light-narrow",
  ]);
});

test("an Emotion block with no source map is found in the diff, and needs no second load", async ({ cli }) => {
  const demo = await startDemo({ emotionPlugin: false });
  try {
    await demo.apply(recolouredBlock);
    const args = ["/dashboard/100", "--theme", "dark", "--viewport", "desktop"];

    const { report } = await cli.run(args, { cwd: demo.root, env: demo.env });

    const source = { file: "src/dashboard/CardTitle.styled.tsx", line: 7 };
    expect(report.comparisons).toMatchObject([{ status: "changed", causes: [{ property: "color", source }] }]);
    expect(loadsOf(demo, "/dashboard/100")).toBe(2);
  } finally {
    await demo.stop();
  }
});

test("a dev server that had missed the last save is found out after the pop", async ({ devProject, cli }) => {
  const { root, appUrl, write } = await devProject("vite", { missesFirstChange: true });
  await fetch(`${appUrl}/src/style.css`);
  await write({ "src/style.css": STARTING_FILES["src/style.css"].replace("#303d46", "#ff0000") });

  const { report, stderr } = await cli.run(["/", "--url", appUrl, ...ONE_SHOT], { cwd: root });

  expect(report.comparisons).toMatchObject([{ status: "changed", causes: [{ after: "#ff0000" }] }]);
  expect(stderr).toContain("the dev server was behind your files");
});

const square = (fill) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><path d="M0 0h9v9H0z" fill="${fill}"/></svg>`;
const TOUCHED = { "src/title.js": `${STARTING_FILES["src/title.js"]}console.debug("Work in progress");\n` };

for (const kind of ["rspack", "webpack", "vite"]) {
  test(`${kind}: a lazy chunk comes from its own side's copy`, async ({ devProject, cli }) => {
    const lazy = (text) => ({ "src/lazy.js": `document.body.append("${text}");\n` });
    const main = `${STARTING_FILES["src/main.js"]}setTimeout(() => import("./lazy.js"), 100);\n`;
    const { root, appUrl, write } = await devProject(kind, { files: { "src/main.js": main, ...lazy("Old") } });
    await write(lazy("New"));

    const { report, stderr } = await cli.run(["/", "--url", appUrl, ...ONE_SHOT], { cwd: root });

    expect(report.comparisons).toMatchObject([{ status: "changed", causes: [{ before: "Old", after: "New" }] }]);
    expect([report.findings, report.warnings, stderr]).toEqual([
      [],
      [],
      expect.stringContaining("Shooting both sides"),
    ]);
  });
}

test("Vite: an edited image in public/ is frozen with the code", async ({ devProject, cli }) => {
  const main = `${STARTING_FILES["src/main.js"]}document.body.insertAdjacentHTML("beforeend", '<img src="/logo.svg">');\n`;
  const { root, appUrl, write } = await devProject("vite", {
    files: { "src/main.js": main, "public/logo.svg": square("teal") },
  });
  await write({ ...TOUCHED, "public/logo.svg": square("orange") });

  const { report, stderr } = await cli.run(["/", "--url", appUrl, ...ONE_SHOT], { cwd: root });

  expect(report.comparisons).toMatchObject([{ status: "changed", changedPixels: 81 }]);
  expect(stderr).toContain("Shooting both sides");
});

test("Vite: a change that no copy holds is shot in turn, and is not missed", async ({ devProject, cli }) => {
  const { root, appUrl, write } = await devProject("vite");
  const page = new Repository(root).read("index.html");
  await write({ ...TOUCHED, "index.html": page.replace("<main>", "<p>New</p><main>") });

  const { report, stderr } = await cli.run(["/", "--url", appUrl, ...ONE_SHOT], { cwd: root });

  expect(report.comparisons).toMatchObject([{ status: "changed" }]);
  expect(stderr).toMatch(/shot in turn[^]*Shooting "before"/);
});
